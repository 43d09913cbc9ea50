package service

#Service: {
	name!:   =~"^[a-z][a-z0-9-]*$"
	port:    *8080 | int & >1023 & <65536
	workers: *1 | int & >0
	log:     *"info" | "debug" | "warn"
	database: {
		host!: string
		pool:  *(workers * 4) | int & >0
	}
}
