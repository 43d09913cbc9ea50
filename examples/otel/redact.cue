// Drops health checks, and takes secrets out of the attributes of the other spans.
import "list"

let secrets = ["user.email", "http.request.header.authorization"]

out: resourceSpans: [for r in in.resourceSpans {
	for name, value in r if name != "scopeSpans" {(name): value}
	scopeSpans: [for s in *r.scopeSpans | [] {
		for name, value in s if name != "spans" {(name): value}
		spans: [for span in *s.spans | [] if span.name != "GET /health" {
			for name, value in span if name != "attributes" {(name): value}
			attributes: [for a in *span.attributes | [] if !list.Contains(secrets, a.key) {a}]
		}]
	}]
}]
