package deploy

#Service: {
	name!:     =~"^[a-z-]+$"
	replicas!: int & >=1 & <=20
}

_regions: {
	staging: ["eu"]
	prod: ["eu", "us"]
	none: []
}

stage: *"staging" | "prod" | "none"

targets: [for region in _regions[stage] {
	name: "\(stage)-\(region)"
	url:  "https://\(region).\(stage).example.com"
}]

files: {
	for name, regions in _regions if len(regions) > 0 {
		"\(name).yaml": "regions": regions
	}
}
