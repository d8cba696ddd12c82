package testgame

// Seeds returns how many of so many seeds a dear property test tries. Under the build tag slow that is all of
// them, and otherwise a quarter, which keeps the plain tests within two minutes.
func Seeds(all int) int {
	if isThorough {
		return all
	}
	return (all + 3) / 4
}
