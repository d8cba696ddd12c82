package setup

import "testing"

var votersFile = Spec{Voters: "f"}

func TestColumnsThatResembleTheWeights(t *testing.T) {
	checkReadings(t, []reading{
		{votersFile, "Party,Seats,Seats +/-\na,4,1\nb,3,2\n", "a=4 b=3", ""},
		{votersFile, "Party,Seats,\n,No.,±\na,4,1\nb,3,2\n", "a=4 b=3", ""},
		{votersFile, "Party,Seats,\n,Won,+/-\na,4,▲ 1\nb,3,New\n", "a=4 b=3", ""},
		{votersFile, "Party Seats won\nOld Blue 4\nRed 3\n", "Old Blue=4 Red=3", `"Seats won"`},
		{Spec{Voters: "f", WeightColumn: "seats +/−"}, "Party,Seats,Seats ±\na,4,1\nb,3,2\n", "a=1 b=2", ""},
		{Spec{Voters: "f", WeightColumn: "seats 2024"}, xlsx(";seats / year;2020;2024 / party / a;5;4 / b;2;3", "B1:C1"), "a=4 b=3", ""},
	})
	checkRefusals(t, []refusal{
		{votersFile, "Party,Seats,\n,Won,+/-\na,4,1\nb,3,2\n", `"Seats Won" or "Seats +/-"`, "weight-column"},
		{Spec{Voters: "f", WeightColumn: "Seats"}, "Party,Seats won,Seats ±\na,4,1\n", `no column "Seats"`, "weight-column"},
		{votersFile, "Party,Seats +/-\na,1\nb,2\n", `may be in column "Seats +/-"`, "weight-column"},
		{votersFile, "Party,Seats won,Seats (%)\na,4,57\nb,3,43\n", `"Seats won" or "Seats (%)"`, "weight-column"},
		{votersFile, ",seats,seats\n,sum,count\nparty,,\na,85,2\nb,55,2\n", `"seats sum" or "seats count"`, "weight-column"},
		{votersFile, "Holder,Shares,\n,Value,Held\na,400,4\nb,350,7\n", `"Shares Value" or "Shares Held"`, "weight-column"},
		{votersFile, "Party,Seats,,\n,No.,List,Total\na,4,1,5\nb,3,1,4\n", `"Seats No.", "Seats List" or "Seats Total"`, "weight-column"},
	})
}

func TestLinesAroundAList(t *testing.T) {
	filled := Spec{Voters: "f", DefaultWeight: "1"}
	checkReadings(t, []reading{
		{votersFile, "Ann 2000\nBo 500\nCy 300\n", "Ann=2000 Bo=500 Cy=300", ""},
		{votersFile, "Ann 2000\n\nBo 500\n\nCy 300\n", "Ann=2000 Bo=500 Cy=300", ""},
		{votersFile, "a,2000\n# checked\nb,4\nc,3\n", "a=2000 b=4 c=3", ""},
		{votersFile, "voter weight p_delegate\na 1 0.5\nb 2\n", "a=1 b=2", ""},
		{votersFile, "Ann 1200\nBo 800\n\nTotal 2000\n", "Ann=1200 Bo=800", ""},
		{votersFile, "Old Blue 4\nRed 3\n\nSource: the clerk\n", "Old Blue=4 Red=3", "1 note"},
		{votersFile, "The town council\n\nOld Blue 4\nRed 3\n", "Old Blue=4 Red=3", "1 title row"},
		{votersFile, "Seats:\nBlue 4\nRed 3\n", "Blue=4 Red=3", "1 title row"},
		{votersFile, "party,seats\na,4\nb,3\n\nCounted in May 2024\n", "a=4 b=3", "1 note"},
		{filled, "party,seats\na,4\nb,3\n\nFree Farmers,\n", "a=4 b=3 Free Farmers=1", ""},
		{filled, xlsx("party;seats / a;4 / b;3 /  / Free Farmers"), "a=4 b=3 Free Farmers=1", ""},
		{votersFile, "0,1\n101,5\n102,7\n", "0=1 101=5 102=7", "header that pandas gives"},
		{votersFile, "0\n5\n7\n", "1=0 2=5 3=7", "header that pandas gives"},
	})
	checkRefusals(t, []refusal{
		{votersFile, "Election 2024\n\nOld Blue 4\nRed 3\n", `line 1: "Election" may be a voter`, "voters"},
		{votersFile, "Party Seats\nBlue 4\nRed 3\n\nCounted in May 2024\n", `line 5: "Counted in May" may be a voter`, "voters"},
		{votersFile, "Blue 4\nRed 3\nSource: the clerk 2024\n", "ends in a year", "voters"},
		{votersFile, "party,seats\na,4\nb,3\n\nFree Farmers,\n", `row of "Free Farmers"`, "voters"},
		{votersFile, "party,seats\na,4\nb,3\n\nNew Left;5\n", `row of "New Left;5"`, "voters"},
	})
}

func TestNumbersInNames(t *testing.T) {
	checkReadings(t, []reading{
		{Spec{Voters: "f", DefaultWeight: "1"}, "ann 5\nbob 3\ncy\n", "ann=5 bob=3 cy=1", ""},
		{Spec{Voters: "f", DefaultWeight: "1"}, "Red Party\nOld Blue 5\nGreen 3\nFree Farmers\n", "Red Party=1 Old Blue=5 Green=3 Free Farmers=1", ""},
		{votersFile, "name\n\"Ward 1\"\n\"Ward 2\"\n", "Ward 1=1 Ward 2=1", ""},
		{votersFile, "Ward 1\nWard 2\nCapital\n", "Ward 1=1 Ward 2=1 Capital=1", ""},
		{votersFile, "ann7\nbo12\n", "ann7=1 bo12=1", ""},
		{Spec{Voters: "f", WeightColumn: "voters"}, "Red (4)\nBlue (3)\n", "Red (4)=1 Blue (3)=1", ""},
		{Spec{Voters: "f", Decimal: "comma"}, "Germany 83,2\nSan Marino: 0,1\n", "Germany=83.2 San Marino=0.1", ""},
		{Spec{Voters: "f", Decimal: "point"}, "Red 1,200\nOld Blue 2,300\n", "Red=1200 Old Blue=2300", ""},
		{Spec{Voters: "f", IDColumn: "1"}, "Ward 1,5\nZone 2,3\n", "Ward 1=5 Zone 2=3", ""},
		{votersFile, "Germany 83,200,000\nMalta 500,000\n", "Germany=83200000 Malta=500000", ""},
		{Spec{Voters: "f", Decimal: "comma"}, "holder,amount\na,R$ 1.200\nb,R$ 700\n", "a=1200 b=700", ""},
	})
	checkRefusals(t, []refusal{
		{votersFile, "Red 4\nOld Blue 3\nIndependents\n", `line 3: column "2" is blank`, "voters"},
		{votersFile, "Red (4)\nOld Blue (3)\n", "most names end in a number", "weight-column"},
		{votersFile, "Red:4\nBlue=3\n", "most names end in a number", "weight-column"},
		{votersFile, "Red 4;\nOld Blue 3;\n", "most names end in a number", "weight-column"},
		{votersFile, "Germany 83,2\nFrance 67,1\n", "the comma in 83,2", "decimal"},
		{votersFile, "Red 1,200\nOld Blue 2,300\n", "the comma in 1,200", "decimal"},
		{votersFile, "holder,amount\na,R$ 1.200\nb,R$ 700\n", "R$ 1.200 may have", "decimal"},
		{votersFile, "[51: 50, 49, 1]\n", "a quota with its weights", "voters"},
	})
}

func TestCellsThatLostTheirPlace(t *testing.T) {
	leaders := xlsx("party;leader;seats / a;Ann;5 / ;Bo / b;Cy;3", "A2:A3", "C2:C3")
	zero := func(shown string) string {
		return ods(`<table><table-row><table-cell><p>a</p></table-cell><table-cell value-type="float" value="0" formula="of:=2+3">` + shown +
			`</table-cell></table-row><table-row><table-cell><p>b</p></table-cell><table-cell value-type="float" value="3"/></table-row></table>`)
	}
	days := "voter,weight,since\na,1,2024-12-31 18:00:00\nb,2,2024-12-31\nc,3,2025-01-01 09:00:00\n"
	checkReadings(t, []reading{
		{votersFile, "voter,weight,note\na,4,new\nb,3,old\n7,2\nc,1,2024\n", "a=4 b=3 7=2 c=1", ""},
		{Spec{Voters: "f", Duplicates: "first"}, leaders, "a=5 b=3", ""},
		{votersFile, zero(""), "a=5 b=3", "computed 1 formula"},
		{votersFile, zero("<p>0</p>"), "a=0 b=3", ""},
		{where("since=2024-12-31"), days, "a=1 b=2", ""},
		{where("since!=2024-12-31"), days, "c=3", ""},
	})
	checkRefusals(t, []refusal{
		{votersFile, "Party\tLeader\tSeats\t%\n\ta\tAnn\t50\t45\n\tb\tBo\t30\t27\nOthers\t25\t23\n", `line 4: the row has 3 cells`, "voters"},
		{votersFile, "Bloc\tParty\tSeats\t%\nLeft\ta\t50\t45\nb\t25\t23\nRight\tc\t30\t27\nd\t5\t5\n", `25 among the text of column "Party"`, "voters"},
		{votersFile, xlsx("party;seats / a;5 / b / c;3", "B2:B3"), "line 3: the cell in column \"seats\" is merged", "voters"},
		{Spec{Voters: "f", Duplicates: "sum"}, leaders, "would count twice", "voters"},
		{Spec{Network: "f"}, "a,0,1,1\nb,1,0,0\nc,0,1,0\n", "labels its rows", "network"},
		{Spec{Network: "f"}, "1,0,5,2\n2,3,0,0\n3,0,7,0\n", "labels its rows", "network"},
	})
}
