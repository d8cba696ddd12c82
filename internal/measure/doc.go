// Package measure picks the engines for a game, runs them, and assembles their answers.
package measure
