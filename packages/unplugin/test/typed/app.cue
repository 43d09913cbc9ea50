package app

import "fixture.test/shop/lib"

#User: {
	name!: string
	age?:  int & >=0
	role:  *"reader" | "editor"
	home?: lib.#Address
	labels: [string]: string
}
#Tree: {value: number, children?: [...#Tree]}
#Shape: {kind: "circle", radius: number} | {kind: "box", side: number}
#Job: {
	retries:  *1 | int
	attempts: retries + 1
	mode:     *"once" | "cron"
	if mode == "cron" {schedule: string}
}

env:  *"dev" | "prod" @tag(env)
port: 8080
admin: #User & {name: "Ada", age: 36}
shapes: [...#Shape] & [{kind: "box", side: 1}]
_hidden: 1
