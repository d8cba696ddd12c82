package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestDesignedWeightsGiveTheirSharesUnderPower(t *testing.T) {
	type answer struct {
		Rule   string
		Voters []struct {
			ID, Weight     string
			Share, Shapley float64
		}
	}
	output := func(t *testing.T, args ...[]string) []byte {
		var stdout, stderr bytes.Buffer
		if status := Main(t.Context(), slices.Concat(args...), nil, &stdout, &stderr); status != exitDone {
			t.Fatalf("%v ended with %d: %s", args, status, &stderr)
		}
		return stdout.Bytes()
	}
	ask := func(t *testing.T, args ...[]string) (found answer) {
		if err := json.Unmarshal(output(t, slices.Concat(args...), []string{"--format", "json"}), &found); err != nil {
			t.Fatal(err)
		}
		return found
	}
	for _, c := range []struct{ name, voters, design, shared string }{
		{"free quota", "id,weight\nA,8\n\"B, C\",5\nD,2\nE,0\n", "--free-quota --target sqrt", ""},
		{"Shapley", "id,weight\n7,8\n3,5\n5,2\n1,2\n", "--sum 11", "--index shapley"},
		{"own chances", "id,weight,proxy,p_delegate,p_abstain,p_yes\nA,5,no,0.1,,\nB,4,yes,,0.2,\nC,3,no,,,0.7\n", "--sum 9", "--network proxy"},
		{"sampled", "id,weight\nA,8\nB,5\nC,2\nD,2\n", "--target equal", "--network complete --method sample --samples 2000 --seed 5"},
	} {
		t.Run(c.name, func(t *testing.T) {
			given, designed := filepath.Join(t.TempDir(), "given.csv"), filepath.Join(t.TempDir(), "designed.csv")
			if err := os.WriteFile(given, []byte(c.voters), 0o600); err != nil {
				t.Fatal(err)
			}
			search := slices.Concat([]string{"design", "--voters", given}, strings.Fields(c.design), strings.Fields(c.shared))
			output(t, search, []string{"-o", designed})
			design := ask(t, search)
			power := ask(t, []string{"power", "--voters", designed, "--rule", design.Rule}, strings.Fields(c.shared))
			if len(design.Voters) != strings.Count(c.voters, "\n")-1 || len(power.Voters) != len(design.Voters) {
				t.Fatalf("design has %d voters, and power %d", len(design.Voters), len(power.Voters))
			}
			for i, want := range design.Voters {
				got := power.Voters[i]
				if c.name == "Shapley" {
					got.Share = got.Shapley
				}
				if got.ID != want.ID || got.Weight != want.Weight || math.Abs(got.Share-want.Share) > 1e-12 {
					t.Errorf("power gives %+v, and design %+v", got, want)
				}
			}
		})
	}
}
