package report

import (
	"errors"
	"io"
)

// WriteXLSX refuses in a browser. The page offers no workbooks, whose library would make its download a third larger.
func (r Records) WriteXLSX(io.Writer, string, []Fact) error { return errors.ErrUnsupported }
