package web

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/surfer/surfer/index"
	"github.com/surfer/surfer/search"
)

func TestViews(t *testing.T) {
	s := newServer(t, crawled.dir, Options{Title: "Shore"})
	for _, c := range []struct {
		target string
		status int
		texts  []string
	}{
		{"/", 200, []string{"<title>Search Shore", "Search tips", "opensearch.xml"}},
		{"/?q=+", 200, []string{"Search tips"}},
		{"/?q=starfish", 200, []string{`href="` + crawled.demo + "/animals/sea-stars.html", "<mark>starfish</mark>", "Why this result", "anchor text"}},
		{"/?q=barnacels", 200, []string{"These are the results for", "/?q=barnacles"}},
		{"/?q=barnacels&type=html", 200, []string{"/?q=barnacles&amp;type=html", "!filetype:"}},
		{"/?q=tide", 200, []string{"All sites", "Deutsch", "TXT", "animals", "Most linked"}},
		{"/?q=tide&lang=de", 200, []string{"1 result", "Gezeiten", `name="lang" value="de"`}},
		{"/?q=octopus+seaweeds+moon", 200, []string{"only some of the words"}},
		{"/?q=crabs", 200, []string{`offset=10&amp;q=crabs" rel="next"`, `!rel="prev"`}},
		{"/?q=crabs&offset=10", 200, []string{"11–", `href="/?q=crabs" rel="prev"`}},
		{"/?q=crabs&offset=900", 200, []string{"end before this page", `rel="prev"`}},
		{"/?q=qqqqzzzz", 200, []string{"Nothing matches", "exact phrase"}},
		{"/?q=octopus&type=txt", 200, []string{"Search without the filters"}},
		{"/?q=a&offset=x", 400, []string{"Offset must be a whole number"}},
		{"/related?url=animals/crabs.html", 200, []string{"Related to", "Octopus"}},
		{"/related?url=first-aid.html", 404, []string{"No indexed page"}},
		{"/overview", 200, []string{"Searchable pages", "Communities", "<circle", "Top pages", `class="alarm"`}},
		{"/page?url=animals/sea-stars.html", 200, []string{"Neighbourhood", "<bdi>starfish</bdi>", "TrustRank"}},
		{"/page?url=first-aid.html", 200, []string{"Not indexed", "404", "first aid notes", "!Neighbourhood"}},
		{"/page?url=deals/", 200, []string{"a link farm of 31 pages", "Show more links"}},
		{"/api/page?url=deals/", 200, []string{`"spam":"the target of a link farm`}},
		{"/page?url=tidez.html", 404, []string{"tides.html"}},
		{"/spam", 200, []string{"1 link farm", "Star of 31 members"}},
		{"/farm?url=" + crawled.demo + "/deals/offer-3.html", 200, []string{`class="booster"`, "Evidence", "guestbook.html"}},
		{"/farm?url=" + crawled.demo + "/tides.html", 404, nil},
		{"/audit", 200, []string{"<h2>Broken links", "first aid notes"}},
		{"/audit?kind=dead-end", 200, []string{"Shore checklist"}},
		{"/audit?kind=redirect-loop", 200, []string{"nothing to mend"}},
		{"/audit?kind=other", 400, nil},
		{"/nowhere", 404, []string{"Back to the search"}},
		{"/static/../templates/layout.html", 404, nil},
		{"/metrics", 200, []string{`surfer_http_requests_total{code="404",route="other"} 2`, "surfer_searches_without_results_total 2", "surfer_index_loads_total 1"}},
	} {
		expect(t, s, c.target, c.status, c.texts...)
	}
}

func TestFiltersNarrowTheSearch(t *testing.T) {
	s := newServer(t, crawled.dir, Options{})
	for params, want := range map[string]int{
		"q=tide&type=txt":            1,
		"q=tide&lang=de":             1,
		"q=%22tide&lang=de":          1,
		"q=OR+tide&lang=de":          1,
		"q=tide&lang=de&type=txt":    0,
		"q=tide&host=elsewhere.test": 0,
		"q=tide&host=" + strings.TrimPrefix(crawled.other, "http://"): 2,
	} {
		query, _ := url.ParseQuery(params)
		if got := getJSON[search.Results](t, s, "/api/search?"+params); got.Total != want || got.Query != query.Get("q") {
			t.Errorf("%s: %d results for %q, want %d", params, got.Total, got.Query, want)
		}
	}
}

func TestWithNoIndexThePageSaysWhatToRun(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "not-yet")
	s := newServer(t, dir, Options{})
	expect(t, s, "/?q=tide", 200, "surfer crawl")
	expect(t, s, "/overview", 200, "surfer crawl")
	expect(t, s, "/api/search?q=tide", 503, `"error"`, "surfer crawl")
	expect(t, s, "/healthz", 200, `"indexed":false`)
	expect(t, s, "/metrics", 200, "surfer_index_pages 0")

	writeIndex(t, dir, index.Page{URL: "https://example.org/", Text: "tide"})
	s.index.Refresh()
	expect(t, s, "/?q=tide", 200, "1 result", "!Overview", "!Related")
	expect(t, s, "/overview", 404, "no link graph")
}

func TestAuditCSV(t *testing.T) {
	w := get(newServer(t, crawled.dir, Options{}), "/audit.csv?kind=broken")
	rows, err := csv.NewReader(w.Body).ReadAll()
	if err != nil || len(rows) != 3 || !strings.Contains(w.Header().Get("Content-Disposition"), "audit-broken.csv") {
		t.Fatalf("got %q with %v: %v", rows, w.Header(), err)
	}
	if anchors := rows[1][6] + "\n" + rows[2][6]; !strings.Contains(anchors, "'=1+1") {
		t.Errorf("a formula is not defused: %q", anchors)
	}
}

func TestBasePath(t *testing.T) {
	s := newServer(t, crawled.dir, Options{BasePath: "find/", Hosts: []string{"intranet.test"}, Title: "A very long name & more"})
	for _, target := range []string{"/find", "/find/", "/find/?q=crabs", "/?q=crabs", "/find/overview", "/find/audit", "/find/spam", "/find/page?url=deals/"} {
		w := get(s, target)
		if page := w.Body.String(); w.Code != 200 || strings.Count(page, `="/`) != strings.Count(page, `="/find/`) {
			t.Errorf("%s: status %d, or a link that leaves the base path", target, w.Code)
		}
	}
	expect(t, s, "/finder", 404)

	var d openSearchDescription
	if err := xml.Unmarshal(get(s, "/find/opensearch.xml", "Host", "intranet.test", "X-Forwarded-Proto", "https").Body.Bytes(), &d); err != nil {
		t.Fatal(err)
	}
	if d.ShortName != "A very long nam…" || d.URLs[0].Template != "https://intranet.test/find/?q={searchTerms}" {
		t.Errorf("got %+v", d)
	}
	suggest := strings.NewReplacer("https://intranet.test", "", "{searchTerms}", "octo").Replace(d.URLs[1].Template)
	expect(t, s, suggest, 200, `["octo",["octopus"]]`)
}

func TestCrawledFolder(t *testing.T) {
	folder, dir := t.TempDir(), t.TempDir()
	for i := range 30 {
		page := fmt.Sprintf(`<title>Sheet %d | Acme wiki</title><p>word%[1]d <a href="%d.html">on</a>`, i, (i+1)%30)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(i, ".html")), []byte(page), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := crawl(dir, folder); err != nil {
		t.Fatal(err)
	}
	s := newServer(t, dir, Options{})
	expect(t, s, "/?q=word7", 200, "--site-url", ">file://", `!href="file:`, ">Sheet 7<", "<title>word7 · Acme wiki")
	expect(t, s, "/7.html", 404)
	expect(t, s, "/page?url=/7.html", 200, ">/8.html<")

	s = newServer(t, dir, Options{SiteURL: "https://wiki.test/docs"})
	expect(t, s, "/?q=word7", 200, `href="https://wiki.test/docs/7.html"`, "!file:")
	expect(t, s, "/api/search?q=word7", 200, `"url":"https://wiki.test/docs/7.html"`)
	expect(t, s, "/related?url=https://wiki.test/docs/7.html", 200, `href="https://wiki.test/docs/8.html"`, "!file:")
	expect(t, s, "/page?url=https://wiki.test/docs/7.html", 200, `href="https://wiki.test/docs/7.html"`)
}

func TestStaticFilesAreCached(t *testing.T) {
	s := newServer(t, t.TempDir(), Options{})
	for name, file := range assets() {
		w := get(s, "/static/"+name+"?v="+file.version)
		again := get(s, "/static/"+name, "If-None-Match", w.Header().Get("ETag"))
		if w.Header().Get("Content-Type") == "" || !strings.Contains(w.Header().Get("Cache-Control"), "immutable") || again.Code != 304 {
			t.Errorf("%s: %v, and then %d", name, w.Header(), again.Code)
		}
	}
}
