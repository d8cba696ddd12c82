//go:build !amd64 || purego

package vector

import "github.com/liquidpower/liquidpower/internal/base/wide"

func wideAddScaled(dst, x []wide.Float, factor wide.Float) { wideAddScaledPortable(dst, x, factor) }

func wideFold(lanes *[wideLanes]wide.Float, x, y []wide.Float) { wideFoldPortable(lanes, x, y) }
