package crawler

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/surfer/surfer/crawler/internal/access"
	"github.com/surfer/surfer/crawler/internal/fetch"
	"github.com/surfer/surfer/crawler/internal/render"
	"github.com/surfer/surfer/internal/crawldb"
	"github.com/surfer/surfer/internal/extract"
	"github.com/surfer/surfer/internal/scope"
	"github.com/surfer/surfer/internal/weburl"
)

// draw runs the scripts of a page that has been fetched, and reads what they leave.
func (v *visit) draw(ctx context.Context, o *outcome, resp *fetch.Response) *extract.Document {
	page, err := v.browser.Draw(ctx, o.URL, resp, v.opts.Timeout, v.loadForBrowser)
	if errors.Is(err, render.ErrGone) {
		o.fatal = err
	}
	if err != nil {
		o.fail(crawldb.Failed, failure{reason: "the browser could not draw it: " + err.Error(), advice: "try without --render", doubtful: true})
		return nil
	}
	if target, _ := weburl.Resolve(o.URL, page.Redirect); page.Redirect != "" && target != o.URL {
		o.redirect(page.Redirect, "a script")
		o.Recipe = 0
		return nil
	}
	drawn := *resp
	drawn.Header, drawn.Body = resp.Header.Clone(), []byte(page.HTML)
	drawn.Header.Set("Content-Type", "text/html; charset=utf-8")
	doc := v.read(ctx, o, &drawn, false)
	o.Recipe = 0 // so that it is read anew, with a browser or without
	return doc
}

// loadForBrowser fetches a script or data that a page asks for, under the
// crawl's own rules. The scope is widened to whole hosts, since a site rarely
// keeps its scripts in the folder of its pages.
func (v *visit) loadForBrowser(ctx context.Context, req fetch.Request) *fetch.Response {
	url, err := weburl.Normalize(req.URL)
	if err != nil || !scope.IsWeb(url) && scope.IsWeb(v.url) {
		return nil
	}
	allowed := scope.Scope{Mode: v.rules.Scope, Roots: append(slices.Clip(v.roots.Roots), scope.Folder(v.url))}
	if allowed.Mode == "path" {
		allowed.Mode = "host"
	}
	for _, origin := range v.opts.RenderOrigins {
		if a, err := parseAddress(origin); err == nil && scope.IsWeb(a.url) {
			allowed.Add(scope.Origin(a.url) + "/")
		}
	}
	if !scope.IsWeb(url) {
		url = v.rooted(url)
		req.URL = url
	}
	if !allowed.Contains(url) || v.rules.exclude.match(url) != nil {
		return nil
	}
	s := v.visitor.site(scope.Origin(url))
	// A page may read by POST, but must not change or end anything in our name.
	harmless := slices.Contains([]string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodOptions}, req.Method)
	if !harmless || s.private() && access.LooksLikeSignOut(url) || v.refusal(ctx, s, url) != nil {
		return nil
	}
	req.MaxSize = v.opts.MaxSize
	resp, err := v.request(ctx, s, req)
	if err != nil {
		return nil
	}
	return resp
}
