package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/http/httpproxy"

	"github.com/surfer/surfer/crawler/internal/access"
	"github.com/surfer/surfer/crawler/internal/guard"
)

// A Router is the round tripper that sends each request to its origin's
// session, or to a folder. Set its fields before the first request.
type Router struct {
	UserAgent   string
	CA          string // for the origins that name none
	Guard       *guard.Guard
	Folders     Folders
	Credentials map[string]access.Credentials // by origin

	proxy  func(*url.URL) (*url.URL, error)
	mu     sync.Mutex
	routes map[string]*route
}

type route struct {
	session   *access.Session
	transport *http.Transport
}

// NewRouter returns a router through the proxy at a URL, or if that is empty
// through those that HTTP_PROXY, HTTPS_PROXY and NO_PROXY name.
func NewRouter(userAgent, proxy string) (*Router, error) {
	r := &Router{UserAgent: userAgent, Guard: guard.New(), routes: map[string]*route{}}
	if proxy == "" {
		r.proxy = httpproxy.FromEnvironment().ProxyFunc()
		return r, nil
	}
	if !strings.Contains(proxy, "://") {
		proxy = "http://" + proxy
	}
	fixed, err := url.Parse(proxy)
	if err != nil || fixed.Host == "" {
		return nil, errors.New("the proxy is not a URL such as http://proxy.example.org:3128") // err may quote a password
	}
	r.proxy = func(*url.URL) (*url.URL, error) { return fixed, nil }
	return r, nil
}

// Session returns the session of an http or https origin.
func (r *Router) Session(origin string) (*access.Session, error) {
	route, err := r.route(origin)
	if err != nil {
		return nil, err
	}
	return route.session, nil
}

func (r *Router) route(origin string) (*route, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if known := r.routes[origin]; known != nil {
		return known, nil
	}
	u, err := url.Parse(origin)
	if err != nil {
		return nil, err
	}
	proxy, err := r.proxy(u)
	if err != nil {
		return nil, errors.New("HTTP_PROXY or HTTPS_PROXY is not a valid URL")
	}
	transport := &http.Transport{
		DialContext: r.Guard.Dial, ForceAttemptHTTP2: true, DisableCompression: true,
		MaxIdleConnsPerHost: 256, IdleConnTimeout: 30 * time.Second, TLSHandshakeTimeout: 15 * time.Second,
		MaxResponseHeaderBytes: 1 << 20,
	}
	if proxy != nil { // the user chose it, so it may be anywhere
		transport.Proxy, transport.DialContext = http.ProxyURL(proxy), r.Guard.Connect
	}
	credentials, ok := r.Credentials[origin]
	if !ok && u.Scheme == "https" && u.Port() == "" { // a site may move us to its secure twin
		credentials = r.Credentials["http://"+u.Host]
	}
	credentials.CA = cmp.Or(credentials.CA, r.CA)
	session, err := access.NewSession(u, credentials, transport)
	if err != nil {
		return nil, fmt.Errorf("access to %s: %w", origin, err)
	}
	r.routes[origin] = &route{session, transport}
	return r.routes[origin], nil
}

// RoundTrip implements [http.RoundTripper].
func (r *Router) RoundTrip(req *http.Request) (*http.Response, error) {
	if req.URL.Scheme == "file" {
		if _, ours := req.Context().Value(exchangeKey{}).(*exchange); !ours {
			return nil, errOutside // a sign-in form was redirected
		}
		return r.Folders.RoundTrip(req)
	}
	route, err := r.route(req.URL.Scheme + "://" + req.URL.Host)
	if err == nil && route.transport.Proxy != nil {
		err = r.Guard.Check(req.Context(), req.URL.Hostname())
	}
	if err != nil {
		return nil, err
	}
	req.Header.Set("User-Agent", r.UserAgent)
	return route.session.RoundTrip(req)
}

// Start tells the guard that the user named an origin.
func (r *Router) Start(ctx context.Context, origin string) {
	if u, err := url.Parse(origin); err == nil && u.Host != "" {
		r.Guard.Start(ctx, u.Hostname())
	}
}

// Close ends the idle connections.
func (r *Router) Close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, route := range r.routes {
		route.transport.CloseIdleConnections()
	}
}
