package search

import "fmt"

// MaxQuery is the length of the longest query, in bytes.
const MaxQuery = 1024

// AutoTopic is the [Request.Topic] that picks a topic from the query.
const AutoTopic = "auto"

// A Request says which results of a query are wanted. The zero value asks for the best ten.
type Request struct {
	Limit  int // 0 means 10, and a negative number all
	Offset int // how many to skip

	ByPageRank bool   // order by PageRank alone, or by that of the topic
	Topic      string // favour the pages of a topic
	Near       string // favour the pages around the one with this URL

	Copies     bool // show every near-duplicate, and not only the best of each group
	Explain    bool
	NoSnippets bool
}

// A RequestError is a fault in what was asked, as opposed to one in the index.
type RequestError string

func (e RequestError) Error() string { return string(e) }

const errEmpty = RequestError("the query is empty; type the words to search for")

var errTooLong = RequestError(fmt.Sprintf("the query is over %d bytes long; shorten it", MaxQuery))

// Results are one page of the answer to a query.
type Results struct {
	Query string `json:"query"`

	// Total counts near-duplicates once. It is exact unless AtLeast is set,
	// which takes a phrase whose words are in over 2,000 pages.
	Total   int  `json:"total"`
	AtLeast bool `json:"total_is_lower_bound,omitzero"`
	Hidden  int  `json:"copies_hidden,omitzero"` // near-duplicates that match too

	DidYouMean string `json:"did_you_mean,omitzero"`
	Corrected  bool   `json:"corrected,omitzero"` // the hits are those of DidYouMean
	Topic      string `json:"topic,omitzero"`     // the one that was used

	Hits []Hit `json:"results"`
}

// A Hit is a page that matches. Its strings are plain text, and come from that page.
type Hit struct {
	URL     string  `json:"url"`
	Title   string  `json:"title"`
	Snippet string  `json:"snippet"`
	Score   float64 `json:"score"`

	Highlights  []Range `json:"highlights,omitzero"` // the words of the query in Snippet, in order
	Section     string  `json:"section,omitzero"`    // URL with the fragment nearest the snippet
	Type        string  `json:"type,omitzero"`
	Language    string  `json:"language,omitzero"`
	Partial     bool    `json:"partial,omitzero"` // the page lacks some of the words
	Explanation []Part  `json:"explain,omitzero"` // adds up to Score
}

// A Range is the bytes from Start up to End of a UTF-8 string.
type Range struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// A Part is one summand of a score.
type Part struct {
	// Kind is word, exact form, title, compound, piece, prefix, near links, proximity,
	// pagerank, trust, topic, near, spam or all words.
	Kind   string  `json:"kind"`
	Text   string  `json:"text,omitzero"`   // the word, topic or URL
	Detail string  `json:"detail,omitzero"` // the fields that hold a word, or why a page is spam
	Score  float64 `json:"score"`
}
