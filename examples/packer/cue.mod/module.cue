module: "example.com/image"
language: version: "v0.17.0"
