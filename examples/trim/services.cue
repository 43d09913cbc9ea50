package services

service: [Name=string]: {
	name:     Name
	replicas: *1 | int
	port:     *8080 | int
}

service: api: {
	name:     "api"
	replicas: 3 // for the morning rush
	port:     8080
}

service: mail: {
	name:     "mail"
	replicas: 1
}
