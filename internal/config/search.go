package config

// Search sets how hits are scored.
type Search struct {
}

func defaultSearch() Search {
	return Search{}
}
