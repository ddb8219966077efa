package crawler

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/surfer/surfer/crawler/internal/fetch"
)

const (
	maxTries        = 4
	firstRetry      = 250 * time.Millisecond // each further one waits three times as long
	failuresToDoubt = 6                      // in a row, before we ask whether the whole site is down
	maxOutage       = 30 * time.Second       // that a crawl waits out
)

// request sends a request at its site's pace, and again while it fails in a way that may pass.
func (v *visitor) request(ctx context.Context, s *site, req fetch.Request) (*fetch.Response, error) {
	if req.Header == nil {
		req.Header = http.Header{}
	}
	if !s.local && req.Header.Get("Accept-Encoding") == "" { // on one machine it only costs time
		req.Header.Set("Accept-Encoding", "gzip")
	}
	outages, spare := s.outages.Load(), 0
	for try, delay := 1, firstRetry; ; try, delay = try+1, min(3*delay, 9*firstRetry) {
		if err := s.pacer.Wait(ctx); err != nil {
			return nil, err
		}
		resp, err := v.client.Do(ctx, req)
		tries := s.triesFor(resp, err)
		if tries == 0 {
			s.answered(req.URL, resp)
			return resp, err
		}
		if s.failed(resp) >= failuresToDoubt {
			v.waitOutOutage(ctx, s)
		}
		if spare == 0 && s.outages.Load() != outages { // its tries so far were wasted on that
			spare = try
		}
		if try >= tries+spare || s.closed.Load() != nil {
			return resp, err
		}
		if err := fetch.Sleep(ctx, delay); err != nil {
			return nil, err
		}
	}
}

// triesFor returns how many tries in all a failure deserves, or 0 if the answer is final.
func (s *site) triesFor(resp *fetch.Response, err error) int {
	failed, ok := errors.AsType[*fetch.Error](err)
	switch {
	case ok && failed.Transient && (failed.Unreachable || failed.Timeout && resp == nil) && s.lastGood.Load() == nil:
		return 1 // a wrong address should be reported at once
	case ok && failed.Timeout:
		return 2
	case ok && failed.Transient:
		return maxTries
	case err != nil:
		return 0
	}
	switch resp.Status {
	case http.StatusTooManyRequests, http.StatusRequestTimeout, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return maxTries
	case http.StatusInternalServerError: // more often the page's fault than the moment's
		return 2
	}
	return 0
}

func (s *site) answered(url string, resp *fetch.Response) {
	if resp == nil {
		return
	}
	s.failures.Store(0)
	s.pacer.Answered(resp.Latency)
	s.lastGood.Store(&url)
}

// failed slows the site down, and returns how many requests in a row have failed.
func (s *site) failed(resp *fetch.Response) int32 {
	var pause time.Duration
	if resp != nil {
		pause = resp.RetryAfter()
	}
	if pause > maxRetryAfter {
		s.postpone(fmt.Sprintf("the server asks to be left alone for %v", pause.Round(time.Second)))
		pause = 0
	}
	s.pacer.Failed(pause)
	return s.failures.Add(1)
}

// waitOutOutage tells a run of broken pages from an outage, by asking for a URL
// that did answer. It returns when that answers again, or the site is given up.
func (v *visitor) waitOutOutage(ctx context.Context, s *site) {
	s.doubting.Lock()
	defer s.doubting.Unlock()
	good := s.lastGood.Load()
	patience := min(maxOutage, v.opts.Timeout)
	began := time.Now()
	for checks := 0; good != nil && s.failures.Load() >= failuresToDoubt && s.closed.Load() == nil; checks++ {
		if s.pacer.Wait(ctx) != nil {
			return
		}
		resp, err := v.client.Do(ctx, fetch.Request{Method: http.MethodHead, URL: *good})
		switch {
		case ctx.Err() != nil:
		case s.triesFor(resp, err) == 0:
			if s.answered(*good, resp); checks > 0 {
				s.outages.Add(1)
			}
			return
		case checks > 0 && time.Since(began) >= patience:
			s.postpone("the server stopped answering before its turn")
			v.opts.Logger.Warn(s.origin + " has stopped answering; the rest of it is left for the next crawl")
		default:
			s.failed(resp)
		}
	}
}
