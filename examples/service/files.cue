package service

unit: """
	[Unit]
	Description=\(service.name) (\(env))
	After=network-online.target

	[Service]
	ExecStart=/usr/local/bin/\(service.name) --config /etc/\(service.name)/config.yaml
	Restart=on-failure
	DynamicUser=yes

	[Install]
	WantedBy=multi-user.target

	"""

// Each path with its content, for `cuekit render --tree`.
files: {
	"systemd/\(service.name).service": unit
	"config.yaml": {
		listen:  ":\(service.port)"
		workers: service.workers
		log: level: service.log
	}
	"database.toml": {database: service.database} @file(mode=0o640)
	"health-check.json": {
		name:     service.name
		http:     "http://localhost:\(service.port)/healthz"
		interval: "10s"
	}
}
