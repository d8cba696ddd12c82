package setup

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/liquidpower/liquidpower/game"
	"github.com/liquidpower/liquidpower/internal/base/english"
	"github.com/liquidpower/liquidpower/internal/base/limit"
	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/core/decimal"
	"github.com/liquidpower/liquidpower/internal/core/generate"
	"github.com/liquidpower/liquidpower/internal/core/graph"
	"github.com/liquidpower/liquidpower/internal/core/model"
	"github.com/liquidpower/liquidpower/internal/core/parcel"
	"github.com/liquidpower/liquidpower/internal/core/result"
	"github.com/liquidpower/liquidpower/internal/core/rule"
	"github.com/liquidpower/liquidpower/internal/input/read"
	"github.com/liquidpower/liquidpower/network"
)

// Load builds the game that spec describes. Faults in the input are *problem.Error, with Flag set.
func Load(ctx context.Context, spec Spec, open Opener) (*Loaded, error) {
	return LoadWithin(ctx, spec, open, limit.Stated())
}

// LoadWithin is Load under tighter limits.
func LoadWithin(ctx context.Context, spec Spec, open Opener, bounds limit.Bounds) (*Loaded, error) {
	l, err := newLoader(spec, open, "", bounds)
	if err != nil {
		return nil, err
	}
	if err := l.readFiles(ctx); err != nil {
		return nil, err
	}
	return l.finish()
}

// Find returns the voter with that id, matched as ids are across files, or else the one shown under that name.
func (l *Loaded) Find(id string) (int, error) {
	voterList := l.voterList
	if voterList == nil {
		voterList = read.Named(l.Game.IDs, l.Game.Weights)
	}
	text := strings.TrimSpace(id)
	voter, err := voterList.Find(text)
	if err == nil {
		return voter, nil
	}
	var bearers []string
	for id, name := range l.Words.Names {
		// Voters who share a name are shown with their ids.
		if name != "" && (text == name || text == name+" ("+id+")") {
			bearers = append(bearers, id)
		}
	}
	switch len(bearers) {
	case 0:
		return voter, err
	case 1:
		return voterList.Find(bearers[0])
	}
	return voter, problem.New("%d voters have the name %q", len(bearers), problem.Clip(text)).Hint("give the id of one, such as %q", problem.Clip(slices.Min(bearers)))
}

// loader fills a Loaded, voters first.
type loader struct {
	*Loaded
	spec    Spec
	open    Opener
	options *read.Options
	// family is nil unless --network is a spec.
	family *generate.Spec
	arcs   *graph.Graph
	// parcelLines has the line of each of the game's Delegations.
	parcelLines []int32
	// holdings is nil under the system liquid, and until the game is valid.
	holdings *parcel.Holdings
	// lot is the value of --rest.
	lot game.Weight
	// onlyCast is set if ballots supplied the voters, who may then be too few for the rule.
	onlyCast bool
}

func newLoader(spec Spec, open Opener, ballotsFile string, bounds limit.Bounds) (l *loader, err error) {
	if err := checkCombination(spec, ballotsFile); err != nil {
		return nil, err
	}
	spec, err = withTextbookQuota(spec)
	if err != nil {
		return nil, err
	}
	l = &loader{Loaded: &Loaded{voterList: new(read.VoterList), Words: Words{Network: "no delegation"}}, spec: spec, open: open}
	if spec.Undirected && spec.Network == "" {
		l.note("--undirected applies to nothing, since there is no network")
	}
	l.Game, err = blankGame(spec)
	if err != nil {
		return nil, err
	}
	if err := l.readTotal(); err != nil {
		return nil, err
	}
	l.options, err = readingOptions(spec)
	if err != nil {
		return nil, err
	}
	l.options.Bounds, l.options.Columns = bounds, rule.Rule(l.Game.Rule).Columns()
	l.options.System, l.Words.Observed = l.Game.System, spec.Delegations != ""
	if spec.Network != "" && generate.IsSpec(spec.Network) {
		family, err := generate.Parse(spec.Network)
		if err != nil {
			return nil, blame("network", err)
		}
		if err := family.CheckWithin(family.Voters(), bounds); err != nil {
			return nil, err
		}
		l.family, l.options.Proxies = &family, family.NeedsProxyColumn()
	}
	return l, nil
}

func (l *loader) readFiles(ctx context.Context) (err error) {
	switch spec := l.spec; {
	case spec.Weights != "":
		l.voterList.Source = "--weights"
		l.voterList.Weights, err = parseWeights(spec.Weights, l.options)
		err = blame("weights", err)
	case spec.Voters != "":
		err = l.read(ctx, read.Voters, spec.Voters, func(in *read.Input) (err error) {
			var labels read.Labels
			l.voterList, labels, err = in.LabelledVoters(&read.Choice{Flag: "bloc-column", Name: spec.BlocColumn}, &read.Choice{Flag: "name-column", Name: spec.NameColumn})
			l.Game.Blocs, l.Words.Names = labels.Blocs, labels.Names
			return err
		})
	case l.family != nil:
		l.voterList.Source, l.voterList.Weights = "--network "+spec.Network, slices.Repeat(game.Whole(1), l.family.Voters())
	}
	switch {
	case err != nil:
	case l.Game.System != game.Liquid:
		err = l.readParcels(ctx)
	case l.spec.Delegations != "":
		err = l.readArcs(ctx, read.Delegations, l.spec.Delegations, "delegation", (*read.Input).Delegations)
	case l.spec.Network != "" && l.family == nil:
		err = l.readArcs(ctx, read.Network, l.spec.Network, "arc", (*read.Input).Arcs)
	}
	if err != nil {
		return err
	}
	return l.addRest()
}

func (l *loader) readArcs(ctx context.Context, topic read.Topic, name, noun string, method func(*read.Input, *read.VoterList) (*graph.Graph, error)) error {
	return l.read(ctx, topic, name, func(in *read.Input) (err error) {
		l.arcs, err = method(in, l.voterList)
		if err == nil {
			l.Words.Network = shownName(name) + ", " + english.PlainPlural(l.arcs.ArcCount(), noun)
		}
		return err
	})
}

// connect builds the network of a spec, or extends that of a file to the voters who came after it.
func (l *loader) connect() (err error) {
	voters := len(l.voterList.Weights)
	switch {
	case l.family != nil && l.options.Proxies && l.voterList.IsProxy == nil:
		return problem.New("the network proxy needs a column called proxy in the table of voters").
			Hint("add one with yes or no, or make the first K voters proxies with proxy:K")
	case l.family != nil:
		if err := l.family.CheckWithin(voters, l.options.Bounds); err != nil {
			return err
		}
		l.arcs, err = l.family.Build(voters, l.voterList.IsProxy)
		if err == nil {
			l.Words.Network = l.family.Describe(l.arcs)
		}
	case l.arcs != nil && l.arcs.Size() < voters:
		l.arcs = read.Extended(l.arcs, voters)
	}
	return err
}

func (l *loader) finish() (*Loaded, error) {
	if err := l.connect(); err != nil {
		return nil, blame("network", err)
	}
	if err := checkUsed(l.options); err != nil {
		return nil, err
	}
	g, voterList := l.Game, l.voterList
	g.Weights, g.IDs, g.Columns = voterList.Weights, voterList.IDs(), voterList.Columns
	g.OwnChance, g.OwnAbstain, g.OwnLean = voterList.Chances[read.DelegateColumn], voterList.Chances[read.AbstainColumn], voterList.Chances[read.YesColumn]
	g.Network = (*network.Network)(l.arcs)
	if err := l.assume(); err != nil {
		return nil, blame("assume", err)
	}
	if err := l.keepApart(); err != nil {
		return nil, blame("apart", err)
	}
	if g.Blocs != nil {
		// Each voter who came after the table is a bloc of one.
		g.Blocs = append(g.Blocs, make([]string, len(g.Weights)-len(g.Blocs))...)
	}
	if err := g.Validate(); err != nil {
		return nil, l.blameVoters(problem.From(err))
	}
	if g.System != game.Liquid {
		l.holdings = model.HoldingsOf(g)
	}
	if err := l.checkRule(); err != nil {
		return nil, err
	}
	l.describe()
	return l.Loaded, nil
}

// describe fills in the Words of a valid game, and the notes that no single file gives rise to.
func (l *loader) describe() {
	canDelegate := l.arcs != nil && l.arcs.ArcCount() > 0
	if l.Game.System != game.Liquid {
		canDelegate = l.describeSystem() > 0
	} else if l.spec.System != "" {
		l.Words.Network += " under the system liquid"
	}
	l.noteIdleRest()
	l.noteIdleChances(canDelegate)
	l.canDelegate = canDelegate
	l.Words.Behaviour = l.BehaviourWords(result.Plan{})
}

func (l *loader) note(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

func (l *loader) blameVoters(fault *problem.Error) error {
	switch {
	case fault.Flag != "":
	case l.spec.Weights != "" || len(l.Files) == 0:
		fault.Flag = "weights"
	default:
		fault.File, fault.Flag = l.Files[0].Name, l.Files[0].Flag
	}
	return fault
}

// checkRule refuses a rule that does not fit the weight that can vote, or the total. The default rule fits all.
func (l *loader) checkRule() error {
	if l.spec.Quota == "" && l.spec.Rule == "" || l.onlyCast {
		return nil
	}
	g := l.Game
	voters := rule.ElectorateOf(g.Weights, g.Columns)
	if h := l.holdings; h != nil {
		// Whether a rule can pass depends on sums alone, so one voter can stand for all the weight that votes.
		voting := h.Total
		if h.IdleCounts {
			voting = voting.Sub(h.Idle)
		}
		if voting.IsZero() {
			return nil // the fault is not the rule's, and compiling the game names it
		}
		voters = rule.ElectorateOf([]decimal.Number{voting}, nil)
		voters.Total = &h.Total
	}
	if l.spec.Total != "" {
		voters.Total = new(decimal.Number(g.Total))
	}
	_, err := rule.Rule(g.Rule).Bind(voters)
	if err != nil && l.spec.Quota != "" {
		return problem.From(err).For("quota")
	}
	return blame("rule", err)
}

// blame names the flag at fault, unless the error already does.
func blame(flag string, err error) error {
	if e, ok := errors.AsType[*problem.Error](err); ok && e.Flag == "" {
		e.Flag = flag
	}
	return err
}
