package chart

import (
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// stackNames holds the text of a chart of stacks. A part has the same name in every stack.
type stackNames struct {
	parts        []Part // one for each label
	usual, short map[Label]string
	headings     []string // for each stack
	legend       legend   // of the parts, if the headings do not name them all in full
}

const (
	shortestName vg.Length = 50  // holds a word of about seven letters
	addressName  vg.Length = 110 // holds an abridged address
)

// name cuts names just so far that every heading lists all its parts, where that can be done.
func (c Stacks) name(s sheet, room vg.Length) (n stackNames) {
	var labels []Label
	uses := map[Label]int{}
	for _, stack := range c.Stacks {
		for _, part := range stack.Parts {
			if uses[part.Label] == 0 {
				n.parts, labels = append(n.parts, part), append(labels, part.Label)
			}
			uses[part.Label]++
		}
	}
	within := func(width vg.Length) map[Label]string {
		names := map[Label]string{}
		for i, name := range s.fitAll(labels, labelFont, width) {
			names[labels[i]] = name
		}
		return names
	}
	// Headings start inside the frame, which leaves room for half of the axis' first number.
	headingRoom := room - 8
	allFit := func(names map[Label]string) bool {
		return !slices.ContainsFunc(c.Stacks, func(stack Stack) bool { return labelFont.width(sumOf(stack.Parts, names)) > headingRoom })
	}
	least := shortestName
	n.short = within(least)
	if len(slices.Compact(slices.Sorted(maps.Values(n.short)))) < len(labels) {
		least, n.short = addressName, within(addressName)
	}
	canFit := allFit(n.short)
	n.usual = within(addressName)
	if canFit {
		const step = 0.9
		n.usual = within(room / 3)
		for width := room / 3 * step; !allFit(n.usual); width *= step {
			n.usual = within(max(width, least))
		}
	}
	for _, stack := range c.Stacks {
		n.headings = append(n.headings, stack.heading(n.usual, uses, headingRoom))
	}
	isCut := slices.ContainsFunc(labels, func(label Label) bool { return n.usual[label] != printable(s.showable(label)) })
	// Once colours repeat, a legend would give one colour two names.
	if (isCut || !canFit) && len(labels) <= partColours {
		n.legend = newLegend(s, labels, room)
	}
	return n
}

const plus = " + "

func sumOf(parts []Part, names map[Label]string) string {
	var terms []string
	for _, part := range parts {
		terms = append(terms, names[part.Label])
	}
	return strings.Join(terms, plus)
}

// heading lists the parts. Without room for all, it first leaves out those in the most stacks, which tell rows apart least.
// It gives no number for them, since a part may stand for many voters.
func (stack Stack) heading(names map[Label]string, uses map[Label]int, room vg.Length) string {
	shown, line := slices.Clone(stack.Parts), sumOf(stack.Parts, names)
	for len(shown) > 1 && labelFont.width(line) > room {
		commonest := 0
		for i, part := range shown {
			if uses[part.Label] >= uses[shown[commonest].Label] {
				commonest = i
			}
		}
		shown = slices.Delete(shown, commonest, commonest+1)
		line = sumOf(shown, names) + plus + "…"
	}
	return line
}
