package config

// Crawl says what to fetch, and how.
type Crawl struct {
}

func defaultCrawl() Crawl {
	return Crawl{}
}
