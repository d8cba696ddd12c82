package rule

import "testing"

func TestEveryQuotaPrintsAsARuleThatReadsBack(t *testing.T) {
	for text, want := range map[string]string{
		"2 / 3": "yes > 2/3 of cast", "60\u00a0%": "yes > 60% of cast", "+5": "yes >= 5", "2/1e1": "yes > 1/5 of cast", "1e3": "yes >= 1e3",
	} {
		quota, _ := Quota(text)
		if again, err := Parse(quota.String()); err != nil || quota.String() != want || again.String() != want {
			t.Errorf("%q prints as %q, which reads back as %q (%v)", text, quota, again, err)
		}
	}
}
