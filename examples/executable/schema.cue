port!: int & <65536
host:  *"localhost" | string
