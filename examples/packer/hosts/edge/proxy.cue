package proxy

settings: {
	region: "eu" | "us" @tag(region)
	listen: *8443 | int & >1024
	upstreams: [for zone in ["a", "b"] {"\(region)-\(zone).internal:8080"}]
}

// Paths below /etc, with their contents.
system: {
	"systemd/system/proxy.service": """
		[Unit]
		Description=Edge proxy for \(settings.region)

		[Service]
		ExecStart=/usr/bin/proxy --config /etc/proxy/proxy.toml

		[Install]
		WantedBy=multi-user.target

		"""
	"proxy/limits.yaml": {connections: 4096} @file(mode="0600")
}
