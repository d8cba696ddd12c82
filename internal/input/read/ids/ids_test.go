package ids

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	patterns := []string{"%d", "%03d", "%d000", "v%d", "a longer name %d", "0x%040x", "0x%040X"}
	var index Index
	voters := map[string]int32{}
	for range 50_000 {
		id := fmt.Sprintf(patterns[random.IntN(len(patterns))], random.IntN(3000))
		want, seen := voters[strings.ToLower(id)]
		if !seen {
			want = int32(len(voters))
			voters[strings.ToLower(id)] = want
		}
		if found := index.Find([]byte(id)); seen != (found == want) || index.Add([]byte(id)) != want || !strings.EqualFold(index.Names()[want], id) {
			t.Fatalf("%q is not voter %d", id, want)
		}
	}
}

func TestNear(t *testing.T) {
	names := []string{"Côte d'Ivoire", "Germany", "007", "1235"}
	for id, want := range map[string]string{"cote divoire": names[0], "Gemrany": "Germany", "7": "007", "1234": "", "France": ""} {
		if got := Near(id, names); got != want {
			t.Errorf("%q: got %q", id, got)
		}
	}
}
