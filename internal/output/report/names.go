package report

// ShortName cuts a name to one line of a terminal, which shows an address or a hash whole.
func ShortName(name string) string { return shortened(name, 80) }

// shortened cuts the middle out of a name that is too wide, since addresses differ at both ends.
func shortened(name string, width int) string {
	whole := widthOf(name)
	if whole <= width {
		return name
	}
	tail := width / 3
	return widths.Truncate(name, width-tail, "…") + widths.TruncateLeft(name, whole-tail, "")
}
