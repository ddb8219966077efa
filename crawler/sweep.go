package crawler

import (
	"time"

	"github.com/surfer/surfer/internal/crawldb"
)

// recheck is called when there is nothing left to do. If links now reach only
// a small part of the stored pages, the front page is more likely broken than
// the site gone, so it queues the others to speak for themselves.
func (c *crawl) recheck() bool {
	p := c.progress
	if !c.drained() || p.Round == 1 || p.NewRules || p.Partial || p.Rechecked {
		return false
	}
	lost := func(e *crawldb.Entry) bool {
		return e.Content != 0 && e.Reached != p.Round && e.Via != crawldb.ViaArchive && p.Scope.Contains(e.URL)
	}
	unreached := 0
	for e := range c.store.Entries() {
		if lost(&e) {
			unreached++
		}
	}
	if unreached <= p.Pages {
		return false
	}
	for e := range c.store.Entries() {
		if lost(&e) {
			c.offerUnlinked(e.URL, e.Via)
		}
		if c.store.Due() {
			c.store.Commit()
		}
	}
	p.Rechecked = true
	return true
}

func (c *crawl) drained() bool {
	for _, h := range c.hosts {
		if h.Tail[crawldb.Linked] > 0 && !h.SitemapsRead {
			return false
		}
	}
	return c.queued == 0
}

// finish removes what no longer belongs, and sums up.
func (c *crawl) finish(uninterrupted bool) (Summary, error) {
	p := c.progress
	complete := uninterrupted && c.drained()
	var count counter
	for e := range c.store.Entries() {
		if before := e; !c.sweep(&e, complete) {
			discard(c.store, &e, 0, "")
			c.store.Delete(&e)
		} else if count.add(&e); e != before {
			c.store.Put(&e)
		}
		if c.store.Due() {
			c.store.Commit()
		}
	}
	p.Complete, p.Finished = complete, time.Now()
	summary := count.summary(p)
	summary.Resumed = c.resumed
	return summary, c.store.Finish()
}

// sweep brings an entry up to date with the round, and reports whether it stays.
func (c *crawl) sweep(e *crawldb.Entry, complete bool) bool {
	p := c.progress
	certain := complete && !p.Partial // that no link was missed
	if certain && e.Listed != p.Round {
		e.InSitemap, e.ListedDate = false, time.Time{}
	}
	switch {
	case e.Reached == p.Round && e.Held != crawldb.Queued && certain:
		discard(c.store, e, e.Held, e.HeldReason)
	case e.Reached == p.Round && e.State == crawldb.Redirected && loops(c.store, e):
		e.Reason = redirectLoop
	case e.Reached == p.Round || e.Via == crawldb.ViaArchive && !c.opts.Replace:
	case certain, len(p.Pending) == 0 && !p.Partial && !p.Scope.Contains(e.URL):
		return false
	case c.rules.excludes(e.URL) != "":
		discard(c.store, e, crawldb.Excluded, c.rules.excludes(e.URL))
	}
	return true
}

const redirectLoop = "a redirect loop: its redirects lead back to it"

func loops(store *crawldb.Store, e *crawldb.Entry) bool {
	next := e.Redirect
	for range 2 * maxRedirects {
		if next == e.URL || next == "" {
			break
		}
		next = store.Entry(next).Redirect
	}
	return next == e.URL
}
