// Package heading knows what people call their columns.
package heading

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Role is what a column holds.
type Role struct{ own, strong, usual []string }

func role(own, strong, usual string) *Role {
	return &Role{strings.Fields(own), strings.Fields(strong), strings.Fields(usual)}
}

// The roles. Names are in the form that Key returns.
var (
	Voter = role("voter", "", `voters voterid id name names address addr holder holderaddress wallet walletaddress account owner
		country state memberstate member party delegator delegate shareholder stakeholder user userid username node nodeid
		player person validator nation region district partei land pays parti nom nombre partido pais fraktion partij partito paese`)
	Weight = role("weight", "votingpower votingweight voteweight votepower", `weights balance balances amount amounts votes seats power
		stake staked shares tokens holding holdings quantity population mandates electors electoralvotes vp value
		gewicht stimmen sitze poids voix sieges peso votos escanos voti seggi zetels`)
	From = role("from", "source delegator", "delegatoraddress src sourceid fromid fromnodeid follower truster trustor sender origin tail ego")
	To   = role("to", "target delegatee todelegate delegatesto delegatedto delegateto",
		"delegate validatoraddress dst dest destination targetid toid tonodeid followee followed trustee receiver recipient validator proxy representative head alter")
	Choice    = role("choice", "", "vote ballot support decision answer position")
	Chance    = role("pdelegate pabstain pyes", "", "")
	Proxy     = role("proxy", "", "isproxy")
	Direction = role("type", "", "edgetype direction directed")
	// Value is what an arc carries.
	Value = role("", "", "weight value rating sign trust score strength amount count")
	// Part is a weight as a part of the total: used only for want of the weight itself.
	Part = role("", "", "share percent percentage pct fraction ratio bps basispoints")
	// Change is the difference between two weights.
	Change = role("", "", "change changes delta diff difference swing")
	// Time orders the rows of a log.
	Time = role("", "", "block blocknumber blocktime blocktimestamp height time timestamp date datetime created createdat")
	// Aside is never taken for an id or a weight unless the user says so.
	Aside = role("", "", "rank index row no nr number year date time timestamp block blocknumber epoch nonce label note notes comment comments modularityclass")
)

// Fit is how well a name suits a role.
type Fit int

const (
	None    Fit = iota
	Partial     // its main word is a usual name: "DELEGATE_POWER", "# of Seats"
	Usual
	Strong // beats a Partial rival, though not a Usual one
	Own    // the name in the manual, which beats any rival
)

// Fit says how well name suits the role.
func (r *Role) Fit(name string) Fit {
	if fit := r.wholeFit(Key(name)); fit != None {
		return fit
	}
	if slices.ContainsFunc(r.mainWords(name), func(word string) bool { return r.wholeFit(word) != None }) {
		return Partial
	}
	return None
}

func (r *Role) wholeFit(key string) Fit {
	switch {
	case slices.Contains(r.own, key):
		return Own
	case slices.Contains(r.strong, key):
		return Strong
	case slices.Contains(r.usual, key):
		return Usual
	}
	return None
}

// mainWords picks the words that say what a column holds. An amount is named by its last word
// ("votingPowerChange" is a change), and an end of an arc by its first ("delegator_address").
func (r *Role) mainWords(name string) []string {
	if r == Change {
		return words(name)
	}
	name, _, _ = strings.Cut(name, "(")
	name, _, _ = strings.Cut(name, "[")
	all := slices.DeleteFunc(words(name), func(word string) bool { return unicode.IsDigit(rune(word[0])) })
	if len(all) == 0 {
		return nil
	}
	last := len(all) - 1
	if r == From || r == To {
		// A nested field, such as "delegation.delegator_address", is named by its last part.
		return []string{all[0], Key(name[strings.LastIndexByte(name, '.')+1:])}
	}
	main := []string{all[last]}
	if last > 0 {
		main = append(main, all[last-1]+all[last])
	}
	if at := slices.IndexFunc(all, func(word string) bool { return word == "of" || word == "in" }); at > 0 {
		main = append(main, all[at-1])
	}
	return main
}

// Opening returns the usual name of the role with which a longer name begins, as "Seats won" does, or "".
func (r *Role) Opening(name string) string {
	if all := words(name); len(all) > 1 && r.wholeFit(all[0]) != None {
		return all[0]
	}
	return ""
}

// IsCount reports whether name is a usual name of the role and a word for a number, as "Seats No." is.
func (r *Role) IsCount(name string) bool {
	opening := r.Opening(name)
	return opening != "" && SaysNumber(strings.TrimPrefix(Key(name), opening))
}

// SaysNumber reports whether name says no more than that its column counts something.
func SaysNumber(name string) bool {
	return slices.Contains([]string{"", "no", "nr", "n", "number", "count"}, Key(name))
}

// Key is a name without its case, accents, spaces and punctuation.
func Key(name string) string { return strings.Join(words(name), "") }

// plusMinus spells the signs that head a column of changes, which as punctuation would count for nothing.
var plusMinus = strings.NewReplacer("±", " change ", "+/-", " change ", "+/−", " change ", "+/–", " change ", "+-", " change ", "∆", " change ")

func words(name string) []string {
	// No real heading is longer, and a cell of data may be megabytes.
	const longest = 200
	var spaced strings.Builder
	previous := ' '
	for _, r := range norm.NFKD.String(plusMinus.Replace(name[:min(len(name), longest)])) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case r == '%':
			spaced.WriteString(" percent ")
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			spaced.WriteByte(' ')
		case unicode.IsUpper(r) && unicode.IsLower(previous), unicode.IsDigit(r) != unicode.IsDigit(previous):
			spaced.WriteByte(' ')
			fallthrough
		default:
			spaced.WriteRune(unicode.ToLower(r))
		}
		previous = r
	}
	return strings.Fields(spaced.String())
}

// Known reports whether name, as a whole, is one that columns usually have. It may have the mark of a footnote.
func Known(name string) bool {
	name, _, _ = strings.Cut(name, "[")
	key := Key(name)
	// "No." heads row numbers, but "no" is also a vote.
	return key != "no" && slices.ContainsFunc([]*Role{Voter, Weight, From, To, Choice, Chance, Proxy, Direction, Value, Part, Aside},
		func(r *Role) bool { return r.wholeFit(key) != None })
}

// Suggest reports whether names, though none need be usual as a whole, make up the header of some
// kind of table, as "delegator_acc" and "validator_acc" do.
func Suggest(names []string) bool {
	has := func(r *Role) bool {
		return slices.ContainsFunc(names, func(name string) bool { return r.Fit(name) != None })
	}
	if len(names) == 1 && slices.Index(words(names[0]), "name") > 0 {
		return true // such as "Full name"
	}
	return has(From) && has(To) || has(Voter) && (has(Choice) || has(Weight))
}

// IsIndex reports whether name is what pandas or R call their row numbers.
func IsIndex(name string) bool {
	return name == "" || name == "#" || name == "...1" || strings.HasPrefix(name, "Unnamed: ")
}
