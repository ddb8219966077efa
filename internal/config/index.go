package config

// Index says what goes into index.db.
type Index struct {
}

func defaultIndex() Index {
	return Index{}
}
