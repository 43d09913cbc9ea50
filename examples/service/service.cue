package service

env: *"staging" | "prod" @tag(env)

service: #Service & {
	name: "orders"
	database: host: "db.\(env).example.com"
	if env == "prod" {
		workers: 8
		log:     "warn"
	}
}
