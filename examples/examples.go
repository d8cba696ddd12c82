// Package examples holds small input files, for the documentation and the local web page.
package examples

import "embed"

// Files has the files that README.md, in this folder, describes.
//
//go:embed */*.csv
var Files embed.FS
