package config

// Serve sets up the web page and API.
type Serve struct {
}

func defaultServe() Serve {
	return Serve{}
}
