module: "fixture.test/shop"
language: version: "v0.17.0"
