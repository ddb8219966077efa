package web

import (
	"cmp"
	"html/template"
	"math"
	"strconv"
	"strings"

	"github.com/surfer/surfer/internal/catalog"
	"github.com/surfer/surfer/search"
)

const resultsPerPage = 10

type homeView struct {
	Pages int
	Crawl *catalog.Summary
}

type resultsView struct {
	*search.Results
	Hits        []hit
	First, Last int // the places of the hits, from 1
	Menus       []menu
	Pager       *pager

	Correction string // the address of the search for DidYouMean
	Unfiltered string // that of this search without its filters, if it has any
	OnDisk     bool   // some hit is a file, which cannot be linked to
}

// A hit is a result as the page shows it.
type hit struct {
	Title, Address string
	Href           string // empty if it cannot be linked to
	Badge          string // its kind of file, unless that is HTML
	Snippet        template.HTML
	FirstPartial   bool // from here on, hits lack some of the words

	Score            string
	Reasons          []reason
	Related, Details string // the addresses of those views, if there are such
}

// A reason is one part of a score.
type reason struct {
	Text, Score string
	Bar         bar
}

// searchView is the home page, and with a query the results.
func (r *request) searchView() (reply, error) {
	if strings.TrimSpace(r.params.Get("q")) == "" {
		view := homeView{Pages: r.snapshot.Pages()}
		if c := r.snapshot.Catalog; c != nil {
			view.Crawl = &c.Summary
		}
		return r.render("home", "", view)
	}
	q := r.query()
	q.Limit, q.Explain = resultsPerPage, true
	results, err := r.search(q)
	if err != nil {
		return nil, err
	}
	view := resultsView{
		Results: results, First: q.Offset + 1, Last: q.Offset + len(results.Hits),
		Menus: r.menus(), Pager: r.pager(q.Offset, resultsPerPage, min(results.Total, maxOffset)),
	}
	if results.DidYouMean != "" {
		view.Correction = r.with("q", results.DidYouMean)
	}
	if q.filters != "" {
		view.Unfiltered = r.server.options.BasePath + "/?q=" + template.URLQueryEscaper(q.text)
	}
	site := r.site()
	for i, found := range results.Hits {
		h := r.present(found, site)
		h.FirstPartial = found.Partial && (i == 0 || !results.Hits[i-1].Partial)
		view.Hits, view.OnDisk = append(view.Hits, h), view.OnDisk || onDisk(found.URL)
	}
	return r.render("results", q.text, view)
}

func (r *request) present(found search.Hit, site *site) hit {
	h := hit{
		Title: site.named(found.Title, found.URL), Address: address(found.URL),
		Snippet: highlight(found.Snippet, found.Highlights),
		Score:   points(found.Score), Reasons: reasons(found.Explanation),
	}
	if onWeb(found.URL) {
		h.Href = cmp.Or(found.Section, found.URL)
	}
	if found.Type != "html" {
		h.Badge = found.Type
	}
	if options := &r.server.options; r.snapshot.Catalog != nil {
		if h.Related = about(options.BasePath+"/related", found.URL); !options.SearchOnly {
			h.Details = about(options.BasePath+"/page", found.URL)
		}
	}
	return h
}

// highlight is the one place where crawled text is put together with markup
// outside a template, so it escapes every piece.
func highlight(text string, ranges []search.Range) template.HTML {
	var b strings.Builder
	done := 0
	for _, at := range ranges {
		if done <= at.Start && at.Start < at.End && at.End <= len(text) {
			b.WriteString(template.HTMLEscapeString(text[done:at.Start]))
			b.WriteString("<mark>" + template.HTMLEscapeString(text[at.Start:at.End]) + "</mark>")
			done = at.End
		}
	}
	b.WriteString(template.HTMLEscapeString(text[done:]))
	return template.HTML(b.String())
}

func reasons(parts []search.Part) []reason {
	most := 0.0
	for _, part := range parts {
		most = max(most, part.Score)
	}
	all := make([]reason, len(parts))
	for i, part := range parts {
		all[i] = reason{inWords(part), points(part.Score), barOf(part.Score, most)}
	}
	return all
}

// inWords says what a part of a score is for, to someone who knows no jargon.
func inWords(part search.Part) string {
	quoted := "“" + part.Text + "”"
	switch part.Kind {
	case "word", "piece":
		return quoted + " " + part.Detail
	case "exact form", "compound":
		return quoted + " just as typed"
	case "prefix":
		return "A word that begins with " + quoted
	case "near links":
		return quoted + " beside links to this page"
	case "proximity":
		return "The words stand close together"
	case "all words":
		return "It has all the words"
	case "pagerank":
		return "Other pages link to it (PageRank)"
	case "trust":
		return "Trusted pages lead to it (TrustRank)"
	case "topic":
		return "It is close to the topic " + quoted
	case "spam":
		return "Marked down: " + part.Detail
	}
	return strings.TrimSpace(part.Kind + " " + part.Text + " " + part.Detail)
}

func points(score float64) string {
	if math.Abs(score) < 0.1 {
		return strconv.FormatFloat(score, 'g', 2, 64)
	}
	return strconv.FormatFloat(score, 'f', 2, 64)
}
