package exact

import "github.com/liquidpower/liquidpower/internal/base/wide"

// difference keeps the two terms of a subtraction apart, to see how far they cancel.
type difference struct{ plus, minus float64 }

func (b difference) value() wide.Float { return wide.Of(b.plus - b.minus) }

// cancels reports whether the subtraction may leave fewer than nine digits: losing 18 of 52 bits
// leaves ten, less the rounding of the sums.
func (b difference) cancels() bool { return b.minus > b.plus*(1-0x1p-18) }

type differences struct{ power, positive, negative difference }

// differences compares, for each voter, the elections that have them at yes with those that have them at no.
func (j *subsetsJob) differences() []differences {
	found, atNo := make([]differences, j.g.Size), j.atNo
	if j.even {
		atNo = j.atYes
	}
	for voter := range found {
		yes, no := &j.atYes[voter], &atNo[voter]
		found[voter] = differences{gain(&yes.made, &no.made), gain(&yes.stays, &no.crossed), gain(&yes.crossed, &no.stays)}
		if j.even { // The elections that either side would win drop out.
			found[voter].power = difference{yes.made[sideWins], yes.made[oppositionWins]}
		}
	}
	return found
}

// gain is how much more often the proposal passes with the voter at yes than at no. Both weightings have
// the same total, so it can be written by the passes or by the failures, whichever cancels less.
func gain(atYes, atNo *outcomes) difference {
	passesAtYes, failsAtYes := atYes.asYes()
	passesAtNo, failsAtNo := atNo.asNo()
	if failsAtYes < passesAtNo {
		return difference{failsAtNo, failsAtYes}
	}
	return difference{passesAtYes, passesAtNo}
}
