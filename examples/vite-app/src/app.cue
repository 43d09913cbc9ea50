package app

// Where this build runs.
env: *"dev" | "prod" @tag(env)

workshop: {
	title: "Configuration without tears"
	venue: "Room 4, and online"
	seats: 24
	tracks: ["Schemas", "Modules", "Workflows"]
}

api: "https://\(env).workshop.example/v1"
