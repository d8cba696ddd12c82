//go:build !slow

package testgame

const isThorough = false
