push:
  remote_url: ssh://backup.example
  max_tries: 10
