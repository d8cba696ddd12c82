package design

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/liquidpower/liquidpower/internal/core/result"
)

// A ratio is a list of small whole numbers, with the score of weights in that proportion.
type ratio struct {
	parts []float64
	score float64
}

// seekTies tries weights in the ratios of small whole numbers. Among few voters the best game often needs some votes
// to end in an exact tie, as under 2:1:1, and decimal weights next to never do. It starts from the targets and from the
// best weights, rounded to each small sum, and goes on to the neighbours of the most promising ratio.
func (s *search) seekTies(ctx context.Context) error {
	if len(s.targets) > fewVoters || s.best.measured.Method == result.Sample {
		return nil
	}
	// The sums that the games of 3 to 6 voters need about double with each voter. The 8 more serve other quotas than a
	// half, and the cap keeps the starts from using up the patience.
	largestSum := min(8+int64(1)<<(len(s.targets)-1), 150)
	if s.rounding.sum > 0 {
		largestSum = min(largestSum, s.rounding.sum)
	}
	var next [][]float64
	for sum := range largestSum {
		next = append(next, apportioned(s.targets, sum+1), apportioned(s.best.units, sum+1))
	}
	var open []ratio
	// visits counts how often the search went on from a score. Many ratios give one game, and would crowd out the others.
	seen, visits := map[string]bool{}, map[float32]float64{}
	quota, gained := s.best.quota, s.tried
	for {
		for _, parts := range next {
			s.rounding.order(parts)
			sum, key := floats.Sum(parts), fmt.Sprint(parts)
			if seen[key] || sum == 0 || sum > float64(largestSum) || slices.Min(parts) < 0 {
				continue
			}
			if !s.goesOn(gained) {
				return nil
			}
			t, err := s.try(ctx, s.rounding.multiple(parts), quota)
			if err != nil {
				return err
			}
			if t == s.best {
				gained = s.tried
			}
			seen[key], open = true, append(open, ratio{parts, t.score()})
		}
		if len(open) == 0 {
			return nil
		}
		rank := func(r ratio) float64 { return float64(float32(r.score)) * (1 + visits[float32(r.score)]) }
		from := slices.MinFunc(open, func(a, b ratio) int { return cmp.Compare(rank(a), rank(b)) })
		open = slices.DeleteFunc(open, func(r ratio) bool { return slices.Equal(r.parts, from.parts) })
		visits[float32(from.score)]++
		next = s.neighbours(from.parts)
	}
}

// neighbours lists the ratios in which one voter has a part more, one has a part less, or both.
func (s *search) neighbours(parts []float64) (near [][]float64) {
	const nobody = -1
	for from := nobody; from < len(parts); from++ {
		for to := nobody; to < len(parts); to++ {
			moved := slices.Clone(parts)
			for i, target := range s.targets {
				if from != nobody && s.rounding.weighAlike(i, from) {
					moved[i]--
				}
				if to != nobody && s.rounding.weighAlike(i, to) && target > 0 {
					moved[i]++
				}
			}
			near = append(near, moved)
		}
	}
	return near
}
