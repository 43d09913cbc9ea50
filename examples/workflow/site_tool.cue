package site

import (
	"strings"
	"tool/cli"
	"tool/file"
)

out: *"public" | string @tag(out)

// Write a file for each page
//
// The pages are listed in pages.txt.
command: build: {
	list: file.Read & {filename: "pages.txt", contents: string}
	folder: file.MkdirAll & {path: out}

	// These tasks come into being once the list has been read.
	pages: {
		for name in strings.Fields(list.contents) {
			(name): file.Create & {$after: folder, filename: "\(out)/\(name).md", contents: "# \(name)\n"}
		}
	}

	report: cli.Print & {
		$after: [for page in pages {page}]
		text: "wrote " + strings.Join([for page in pages {page.filename}], " and ")
	}
}
