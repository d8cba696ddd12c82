package model

// Blocs lists the members of each bloc.
func (g *Game) Blocs() (members [][]int) {
	for voter, bloc := range g.Bloc {
		if bloc == len(members) {
			members = append(members, nil)
		}
		members[bloc] = append(members[bloc], voter)
	}
	return members
}

// BlocScope is the Scope of an engine that serves the three indices of blocs.
func BlocScope(traits Traits) Scope {
	return Scope{Owen: traits, BanzhafOwen: traits, CoalitionalBanzhaf: traits}
}
