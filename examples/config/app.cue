workers: *8 | int
queue: mail: retries: 0
