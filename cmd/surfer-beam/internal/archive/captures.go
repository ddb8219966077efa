package archive

import (
	"cmp"
	"slices"
	"time"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
)

// A stamp says where in the input a URL has a record.
type stamp struct {
	URL          string
	File, Record int
}

func (a stamp) compare(b stamp) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Record, b.Record))
}

// earlier returns the first of two stamps, of which a may be the zero one.
func earlier(a, b stamp) stamp {
	if a.URL == "" || b.URL != "" && b.compare(a) < 0 {
		return b
	}
	return a
}

// A capture is what one record says of a URL: that it is a page, a redirect, or neither.
type capture struct {
	Stamp    stamp
	Date     time.Time
	Content  *content
	Redirect string
	Doubtful bool // a failure that says nothing of the page itself
}

// A revisit is a capture whose content is that of an earlier one, known by its URL or digest.
type revisit struct {
	Capture          capture
	Original, Digest string
}

// A body says which record had a digest.
type body struct {
	Stamp  stamp
	Digest string
}

const (
	captures    = blocks.Topic[capture]("capture")
	revisits    = blocks.Topic[revisit]("revisit")
	bodies      = blocks.Topic[body]("body")
	historyFile = blocks.File[map[string]history]("history")
)

// A history is the captures of one URL, in the order of the archives.
type history []capture

// latest returns the capture that counts: the newest, but a doubtful one displaces no page or redirect.
func (h history) latest() (latest capture) {
	for _, c := range h {
		known := latest.Content != nil || latest.Redirect != ""
		if !c.Date.Before(latest.Date) && !(c.Doubtful && known) {
			latest = c
		}
	}
	return latest
}

// before returns the captures that precede a record.
func (h history) before(s stamp) history {
	n, _ := slices.BinarySearchFunc(h, s, func(c capture, s stamp) int { return c.Stamp.compare(s) })
	return h[:n]
}

// receiveCaptures adds the captures that were sent to a block to its histories.
func receiveCaptures(b *blocks.Block, histories map[string]history) {
	for _, c := range captures.Receive(b) {
		histories[c.Stamp.URL] = append(histories[c.Stamp.URL], c)
	}
	for _, h := range histories {
		slices.SortFunc(h, func(a, b capture) int { return a.Stamp.compare(b.Stamp) })
	}
}

// collect stores captures, and sends each revisit to the block of its original.
type collect struct{}

func (collect) Run(b *blocks.Block) error {
	holders := map[string][]stamp{} // by digest
	for _, body := range bodies.Receive(b) {
		holders[body.Digest] = append(holders[body.Digest], body.Stamp)
	}
	for _, stamps := range holders {
		slices.SortFunc(stamps, stamp.compare)
	}
	for _, r := range revisits.Receive(b) {
		stamps := holders[r.Digest]
		if n, _ := slices.BinarySearchFunc(stamps, r.Capture.Stamp, stamp.compare); n > 0 && r.Original == "" {
			r.Original = stamps[n-1].URL
		}
		r.Original = cmp.Or(r.Original, r.Capture.Stamp.URL)
		revisits.Send(b, b.Owner(r.Original), r)
	}
	histories := map[string]history{}
	receiveCaptures(b, histories)
	return historyFile.Save(b, histories)
}

// repeat gives revisits their content.
type repeat struct{}

func (repeat) Run(b *blocks.Block) error {
	histories, err := historyFile.Load(b)
	if err != nil {
		return err
	}
	for _, r := range revisits.Receive(b) {
		c := r.Capture
		original := histories[r.Original].before(c.Stamp).latest()
		if original.Content == nil {
			b.Report("revisits of pages that the input lacks", c.Stamp.URL)
			continue
		}
		c.Content = original.Content.at(c.Stamp.URL, r.Original)
		captures.Send(b, b.Owner(c.Stamp.URL), c)
	}
	return nil
}

// settle decides what each URL is.
type settle struct{}

func (settle) Run(b *blocks.Block) error {
	histories, err := historyFile.Load(b)
	if err != nil {
		return err
	}
	receiveCaptures(b, histories)
	pages, profiles, links := map[string]page{}, map[string]profile{}, map[string]packedLinks{}
	hops := map[string]string{}
	var first stamp
	for url, h := range histories {
		if i := slices.IndexFunc(h, func(c capture) bool { return c.Content != nil }); i >= 0 {
			first = earlier(first, h[i].Stamp)
		}
		if c := h.latest(); c.Content != nil {
			pages[url] = page{c.Content.Profile.Traits, c.Content.Canonical}
			profiles[url], links[url] = c.Content.Profile, c.Content.Links
		} else if c.Redirect != "" {
			hops[url] = c.Redirect
		}
	}
	return cmp.Or(pagesFile.Save(b, pages), profilesFile.Save(b, profiles), linksFile.Save(b, links),
		redirects.Save(b, hops), firstFile.Save(b, first))
}
