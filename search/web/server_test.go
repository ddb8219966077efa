package web

import (
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/surfer/surfer/index"
)

func TestBadOptions(t *testing.T) {
	for want, options := range map[string]Options{
		"base path": {BasePath: "https://example.org/search"},
		"plain":     {BasePath: "/a?b"},
		"site URL":  {SiteURL: "javascript:alert(1)"},
		"host name": {Hosts: []string{"a.test, b.test"}},
		"origin":    {Origins: []string{"docs.example.org"}},
	} {
		if _, err := New(t.TempDir(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestHostHeader(t *testing.T) {
	s := newServer(t, crawled.dir, Options{Hosts: []string{"https://Search.example.org/", "*.corp.test", "bücher.test"}})
	for host, want := range map[string]int{
		"localhost:8080": 200, "127.0.0.1:8080": 200, "[::1]:8080": 200, "[::1]": 200, "192.0.2.7": 200,
		"search.example.org": 200, "SEARCH.example.org.:443": 200, "a.b.corp.test": 200, "xn--bcher-kva.test": 200,
		"example.org": 403, "notcorp.test": 403, "localhost.other.test": 403, "127.0.0.1.other.test": 403,
	} {
		if w := get(s, "/?q=tide", "Host", host); w.Code != want || want == 403 && strings.Contains(w.Body.String(), "<form") {
			t.Errorf("%s: status %d, want %d", host, w.Code, want)
		}
	}
}

func TestSecrets(t *testing.T) {
	s := newServer(t, crawled.dir, Options{Secrets: []string{"pass:wörd", "t0ken"}})
	basic := func(pair string) string { return "Basic " + base64.StdEncoding.EncodeToString([]byte(pair)) }
	for header, want := range map[string]int{
		"Bearer t0ken": 200, "bearer  t0ken": 200, basic("anyone:pass:wörd"): 200, basic(":t0ken"): 200,
		"": 401, "Bearer ": 401, "Bearer t0ke": 401, "t0ken": 401, basic("t0ken:"): 401,
	} {
		w := get(s, "/api/search?q=tide", "Authorization", header)
		if w.Code != want || (w.Header().Get("WWW-Authenticate") != "") != (want == 401) {
			t.Errorf("%q: status %d, want %d", header, w.Code, want)
		}
	}
	open := map[string]bool{"/healthz": true, "/embed.js": true, "/favicon.ico": true, "/robots.txt": true, "/api/openapi.json": true}
	for path := range s.routes {
		if open[path] || strings.HasPrefix(path, "/static/") {
			expect(t, s, path, 200)
		} else {
			expect(t, s, path+"?q=tide&url=tides.html", 401, "!Overview", "!tide")
		}
	}
}

func TestSearchOnly(t *testing.T) {
	s := newServer(t, crawled.dir, Options{SearchOnly: true})
	for _, path := range []string{"/overview", "/page", "/spam", "/farm", "/audit", "/audit.csv", "/api/page", "/api/rank", "/api/spam"} {
		expect(t, s, path+"?url=tides.html", 404, "turned off")
	}
	expect(t, s, "/?q=tide", 200, "Related", "!Overview", "!Details")
	expect(t, s, "/api/related?url=tides.html", 200)
}

func TestCrossOrigin(t *testing.T) {
	s := newServer(t, crawled.dir, Options{Origins: []string{"HTTPS://Docs.example.org:443/guide/"}, Secrets: []string{"s"}})
	for _, c := range []struct {
		method, path, origin string
		status               int
		allowed              bool
	}{
		{"GET", "/api/search?q=tide", "https://docs.example.org", 401, true},
		{"OPTIONS", "/api/search", "https://docs.example.org", 204, true},
		{"OPTIONS", "/api/search", "http://docs.example.org", 204, false},
		{"GET", "/api/search?q=tide", "https://docs.example.org.other.test", 401, false},
		{"GET", "/healthz", "https://docs.example.org", 200, false},
		{"POST", "/api/search?q=tide", "", 405, false},
	} {
		r, w := httptest.NewRequest(c.method, "http://localhost"+c.path, nil), httptest.NewRecorder()
		r.Header.Set("Origin", c.origin)
		s.ServeHTTP(w, r)
		if got := w.Header().Get("Access-Control-Allow-Origin"); w.Code != c.status || (got != "") != c.allowed || w.Header().Get("Content-Security-Policy") != policy {
			t.Errorf("%+v: status %d with %v", c, w.Code, w.Header())
		}
	}
}

func TestTimeout(t *testing.T) {
	s := newServer(t, crawled.dir, Options{})
	s.options.Timeout = -time.Second // even the shortest timer might fire too late
	expect(t, s, "/api/search?q=tide", 503, "try again")
}

func TestNoRequestFailsWhileTheIndexIsSwapped(t *testing.T) {
	for _, private := range []bool{false, true} {
		edition := func(n int) index.Page {
			return index.Page{URL: "https://example.org/", Text: fmt.Sprint("edition ", n)}
		}
		dir := writeIndex(t, t.TempDir(), edition(0))
		s := newServer(t, dir, Options{PrivateCopy: private})
		ctx, stop := context.WithCancel(t.Context())
		var visitors sync.WaitGroup
		for range 3 {
			visitors.Go(func() {
				for ctx.Err() == nil && !t.Failed() {
					expect(t, s, "/?q=edition", 200, "1 result")
					runtime.Gosched()
				}
			})
		}
		for n := 1; n <= 5; n++ {
			writeIndex(t, dir, edition(n))
			s.index.Refresh()
			expect(t, s, "/api/search?q=edition", 200, edition(n).Text)
		}
		stop()
		visitors.Wait()
	}
}

func TestShutdownLetsRequestsFinish(t *testing.T) {
	s := newServer(t, crawled.dir, Options{})
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	closed := make(chan struct{})
	s.routes["/slow"] = route{nothing, func(r *request) (reply, error) {
		stop()
		<-closed
		return asJSON(r.ctx.Err() == nil)
	}}
	ended := make(chan error)
	go func() { ended <- s.Serve(ctx, closeNotifier{listener, sync.OnceFunc(func() { close(closed) })}) }()
	response, err := http.Get("http://" + listener.Addr().String() + "/slow")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); string(body) != "true\n" || <-ended != nil {
		t.Errorf("got %q, or Serve failed", body)
	}
}

type closeNotifier struct {
	net.Listener
	notify func()
}

func (l closeNotifier) Close() error {
	defer l.notify()
	return l.Listener.Close()
}
