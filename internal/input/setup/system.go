package setup

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/parcel"
	"github.com/liquidpower/liquidpower/internal/input/read"
	"github.com/liquidpower/liquidpower/internal/input/read/table"
)

func systemNames() (names []string) {
	for _, terms := range parcel.Systems {
		names = append(names, terms.Name)
	}
	return names
}

func termsOf(g *game.Game) parcel.Terms {
	return parcel.System(g.System).Terms(parcel.Undelegated(g.Undelegated))
}

// setSystem reads --system and --undelegated, and refuses the flags that the system leaves no part.
func setSystem(g *game.Game, spec Spec) error {
	if spec.System != "" {
		system := slices.Index(systemNames(), strings.ToLower(strings.TrimSpace(spec.System)))
		if system < 0 {
			return notOneOf("system", spec.System, systemNames()...)
		}
		g.System = game.System(system)
	}
	var known bool
	fates := map[string]game.Undelegated{"": 0, "vote": game.UndelegatedVotes, "idle": game.UndelegatedIdle}
	g.Undelegated, known = fates[strings.ToLower(strings.TrimSpace(spec.Undelegated))]
	if !known {
		return notOneOf("undelegated", spec.Undelegated, undelegatedFates...)
	}
	if spec.System != "" && spec.Delegations == "" {
		return problem.New("--system says how observed delegations move weight, and there are none").Hint("give --delegations, or leave it out").For("system")
	}
	terms := termsOf(g)
	for _, idle := range []struct {
		holds        bool
		flag, reason string
	}{
		{spec.Undelegated != "" && terms.Travels, "undelegated", "undelegated weight always votes"},
		{spec.Delegate != "" && !terms.Overrides, "delegate", "no holder can overrule their delegate"},
		{spec.MustDelegate && g.System != game.Liquid, "must-delegate", "there are no proxies to choose from"},
		{spec.ArcWeightColumn != "" && g.System != game.Liquid, "arc-weight-column", "a holder's rows divide their weight, and none is picked"},
	} {
		if idle.holds {
			return problem.New("--%s plays no part under the system %s, where %s", idle.flag, g.System, idle.reason).
				Hint("leave it out, or choose another --system").For(idle.flag)
		}
	}
	return nil
}

func (l *loader) readParcels(ctx context.Context) error {
	return l.read(ctx, read.Delegations, l.spec.Delegations, func(in *read.Input) error {
		parcels, err := in.Parcels(l.voterList)
		l.Game.Delegations, l.parcelLines = parcels.Delegations, parcels.Lines
		return err
	})
}

// describeSystem says what a valid game's system makes of the rows, and counts the followers.
func (l *loader) describeSystem() (followers int) {
	g, holdings, file := l.Game, l.holdings, shownName(l.spec.Delegations)
	var dropped table.Tally
	for _, row := range holdings.Dropped {
		dropped.Add(int(l.parcelLines[row]), []byte(g.ID(g.Delegations[row].From)))
	}
	if dropped.Count > 0 {
		phrase := dropped.Phrase("row that would close a cycle", "rows that would close a cycle")
		account := &l.Files[slices.IndexFunc(l.Files, func(f File) bool { return f.Flag == string(read.Delegations) })]
		account.Dropped = append(account.Dropped, phrase)
		l.note("%s: dropped %s", file, phrase)
	}
	if !holdings.Idle.IsZero() {
		counts := "though it counts in the total"
		if !holdings.IdleCounts && l.spec.Total == "" {
			counts = "and is no part of the total"
		}
		l.note("a weight of %s is delegated to nobody, so it never votes, %s; --undelegated vote lets it vote", holdings.Idle, counts)
	}
	for _, voter := range slices.Sorted(maps.Keys(g.Assume)) {
		if !holdings.Overrides && holdings.Own(voter).IsZero() {
			l.note("--assume plays no part for %q, whose ballot carries no weight under the system %s", problem.Clip(g.ID(voter)), g.System)
		}
	}
	delegations := -dropped.Count
	for _, d := range g.Delegations {
		if d.To != game.Nobody {
			delegations++
		}
	}
	l.Words.Network = fmt.Sprintf("%s, %s under the system %s: %s", file, english.PlainPlural(delegations, "delegation"), g.System, termsWords(holdings.Terms))
	for voter := range g.Weights {
		if holdings.IsFollower(voter) {
			followers++
		}
	}
	return followers
}

func termsWords(terms parcel.Terms) string {
	moves, undelegated := "weight moves one hop, for good", "votes"
	if terms.Travels {
		moves = "weight travels on, for good"
	} else if terms.Overrides {
		moves = "weight moves one hop unless its holder votes"
	}
	if terms.UndelegatedIdle {
		undelegated = "is idle"
	}
	return moves + ", and undelegated weight " + undelegated
}
