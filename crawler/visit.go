package crawler

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/surfer/surfer/crawler/internal/access"
	"github.com/surfer/surfer/crawler/internal/fetch"
	"github.com/surfer/surfer/internal/answer"
	"github.com/surfer/surfer/internal/crawldb"
	"github.com/surfer/surfer/internal/extract"
	"github.com/surfer/surfer/internal/scope"
	"github.com/surfer/surfer/internal/warc"
	"github.com/surfer/surfer/internal/weburl"
)

// A visit is the fetching of one URL.
type visit struct {
	*visitor
	site   *site
	url    string
	start  bool
	old    *crawldb.Entry
	render bool
	buffer *bytes.Buffer // for the body, or nil
}

// visit finds out what is at a URL now, signing in again if the session has ended.
func (v *visitor) visit(ctx context.Context, s *site, job crawldb.Job, old *crawldb.Entry) *outcome {
	const maxSignIns = 8 // other visits may use up each new session first
	this := visit{visitor: v, site: s, url: job.URL, start: job.Start != "", old: old, render: v.rules.render.match(job.URL) != nil}
	if !this.render { // a browser may still be reading when the visit has ended
		this.buffer = v.buffers.Get().(*bytes.Buffer)
		defer v.buffers.Put(this.buffer)
	}
	for try := 0; ; try++ {
		if o := v.refusal(ctx, s, job.URL); o != nil {
			return o
		}
		if !s.private() || !s.session.HasForm() {
			return this.try(ctx)
		}
		session := s.session.SignIns()
		o := this.try(ctx)
		lost := o.failure.signedOut && try < maxSignIns || o.Status == http.StatusForbidden && try == 0
		if !lost {
			return o
		}
		v.signIn(ctx, s, session)
	}
}

func (v *visit) try(ctx context.Context) *outcome {
	o := &outcome{Entry: crawldb.Entry{Record: crawldb.Record{URL: v.url}}}
	if v.unchangedBySitemap() {
		o.unchanged, o.Fetched = true, v.old.Fetched
		return o
	}
	resp, err := v.fetch(ctx)
	if resp != nil {
		o.Status, o.cookie = resp.Status, resp.Header.Get("Set-Cookie") != ""
	}
	if err != nil {
		return o.failWith(err)
	}
	o.Fetched = time.Now()
	if o.fatal = v.save(resp); o.fatal != nil {
		return o
	}
	if resp.Status == http.StatusNotModified && v.reusable() {
		o.unchanged = true
		if v.old.State == crawldb.Unsupported {
			o.failure = failureOf(v.old)
		}
		return o
	}
	doc := v.read(ctx, o, resp, v.site.private())
	if doc != nil && v.render && doc.Type == "html" {
		doc = v.draw(ctx, o, resp)
	}
	switch {
	case o.State == crawldb.Redirected && v.leadsToSignIn(ctx, o):
		o.Redirect = "" // its query may hold a token
		o.signedOut("redirects to a sign-in page")
	case doc == nil || v.isStandIn(ctx, o, doc):
	case scope.IsWeb(v.url):
		v.pack(o, doc)
	default:
		for i := range doc.Links {
			doc.Links[i].URL = v.rooted(doc.Links[i].URL)
		}
		v.pack(o, doc)
	}
	return o
}

// reusable reports whether what is stored would be read the same way today.
// A drawn page can change while its HTML does not, and an archive needs bodies.
func (v *visit) reusable() bool {
	return v.old.Recipe == v.recipe && !v.render && v.archive == nil
}

func (v *visit) unchangedBySitemap() bool {
	e := v.old
	return v.reusable() && e.Content != 0 && e.ETag == "" && e.LastModified == "" &&
		e.Listed == v.round && !e.ListedDate.IsZero() && !e.ListedDate.After(e.Fetched)
}

func (v *visit) fetch(ctx context.Context) (*fetch.Response, error) {
	req := fetch.Request{URL: v.url, MaxSize: v.opts.MaxSize, Wanted: extract.Wanted, Buffer: v.buffer}
	req.Header = http.Header{"Accept": {"text/html,application/xhtml+xml,*/*;q=0.8"}}
	if v.reusable() && v.old.ETag != "" {
		req.Header.Set("If-None-Match", v.old.ETag)
	}
	if v.reusable() && v.old.LastModified != "" {
		req.Header.Set("If-Modified-Since", v.old.LastModified)
	}
	for range 3 {
		resp, err := v.request(ctx, v.site, req)
		if err != nil {
			return resp, err
		}
		if resp.Status == http.StatusNotModified && req.Header.Get("If-None-Match")+req.Header.Get("If-Modified-Since") != "" &&
			answer.RobotsTag(resp.Header, v.agent) != v.old.RobotsTag {
			req.Header.Del("If-None-Match") // the body is the same, but what we may do with it is not
			req.Header.Del("If-Modified-Since")
			continue
		}
		// A redirect to the same page hands out a session id or a cookie.
		if target, _ := weburl.Resolve(req.URL, resp.Location()); resp.Location() == "" || target != v.url {
			return resp, nil
		}
		next, _ := weburl.Absolute(req.URL, resp.Location())
		if next == req.URL && resp.Header.Get("Set-Cookie") == "" || scope.Origin(next) != v.site.origin {
			return resp, nil
		}
		req.URL = next
	}
	return nil, errors.New("a redirect loop: it keeps leading to itself")
}

func (v *visit) save(resp *fetch.Response) error {
	if v.archive == nil || !scope.IsWeb(v.url) {
		return nil
	}
	header := resp.Header.Clone()
	header.Del("Content-Encoding")
	record := &warc.Response{URL: v.url, Date: time.Now(), Status: resp.Status, Header: header, Body: resp.Body, Truncated: resp.Unwanted}
	if err := v.archive.Write(record); err != nil {
		return fmt.Errorf("cannot write the WARC file: %w", err)
	}
	return nil
}

// leadsToSignIn recognises the redirect that a lost login gives every URL.
func (v *visit) leadsToSignIn(ctx context.Context, o *outcome) bool {
	switch {
	case v.site.private() && v.site.session.IsForm(o.Redirect):
		return true
	case o.Status == http.StatusMovedPermanently || o.Status == http.StatusPermanentRedirect:
		return false
	case !v.start && v.old.Content == 0 && !v.site.private():
		return false // nothing is at stake, and the target will be judged in its turn
	case access.LooksLikeSignIn(o.Redirect):
		return !access.LooksLikeSignIn(v.url)
	case v.old.Content == 0 || scope.Origin(o.Redirect) != v.site.origin || v.refusal(ctx, v.site, o.Redirect) != nil:
		return false
	}
	// A good copy would be lost, which is worth a look at the target.
	path, _, _ := strings.Cut(o.Redirect, "?")
	gate, ok := v.site.gates.Load(path)
	if !ok {
		doc := v.peek(ctx, o.Redirect)
		gate = doc != nil && doc.SignIn
		v.site.gates.Store(path, gate)
	}
	return gate.(bool)
}

// peek reads a page of the same site without recording it. It returns nil on any failure.
func (v *visit) peek(ctx context.Context, url string) *extract.Document {
	resp, err := v.request(ctx, v.site, fetch.Request{URL: url, MaxSize: v.opts.MaxSize, Wanted: extract.Wanted})
	if err != nil {
		return nil
	}
	o := &outcome{Entry: crawldb.Entry{Record: crawldb.Record{URL: url}}}
	doc := v.read(ctx, o, resp, false)
	if doc != nil && v.render && doc.Type == "html" {
		doc = v.draw(ctx, o, resp)
	}
	return doc
}

// rooted makes a link such as /about.html in a folder lead where it would if
// the folder were served.
func (v *visit) rooted(link string) string {
	if path, ok := strings.CutPrefix(link, "file:///"); ok && !v.roots.Contains(link) {
		for _, root := range v.roots.Roots {
			if strings.HasPrefix(v.url, root) && v.router.Folders.Has(root+path) {
				return root + path
			}
		}
	}
	return link
}
