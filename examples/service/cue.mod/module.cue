module: "example.com/service"
language: version: "v0.17.1"
