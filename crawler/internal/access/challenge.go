package access

import (
	"crypto/tls"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/Azure/go-ntlmssp"
	"github.com/icholy/digest"
)

// A responder learns from a server's first challenge how to present a password.
// Until then it sends none, so that a Digest or NTLM server never gets it in the clear.
type responder struct {
	user, password string
	base           *http.Transport
	digest         *digest.Transport
	scheme         atomic.Value // string

	mu   sync.Mutex
	idle []*http.Transport // for NTLM
}

func newResponder(c Credentials, base *http.Transport) *responder {
	r := &responder{user: c.User, password: c.Password, base: base}
	r.digest = &digest.Transport{Username: c.User, Password: c.Password, Transport: base}
	if c.Preemptive {
		r.scheme.Store("basic")
	}
	return r
}

func (r *responder) RoundTrip(req *http.Request) (*http.Response, error) {
	tried, _ := r.scheme.Load().(string)
	resp, err := r.send(req, tried)
	if err != nil || resp.StatusCode != http.StatusUnauthorized || req.Body != nil && req.GetBody == nil {
		return resp, err
	}
	wanted := strongest(resp.Header.Values("WWW-Authenticate"))
	if wanted == tried {
		return resp, nil
	}
	io.CopyN(io.Discard, resp.Body, 64<<10)
	resp.Body.Close()
	r.scheme.Store(wanted)
	if req.GetBody != nil {
		req = req.Clone(req.Context())
		if req.Body, err = req.GetBody(); err != nil {
			return nil, err
		}
	}
	return r.send(req, wanted)
}

func strongest(challenges []string) string {
	offered := map[string]bool{}
	for part := range strings.SplitSeq(strings.ToLower(strings.Join(challenges, ",")), ",") {
		scheme, _, _ := strings.Cut(strings.TrimSpace(part), " ")
		offered[scheme] = true
	}
	switch {
	case offered["ntlm"], offered["negotiate"] && !offered["digest"] && !offered["basic"]:
		return "ntlm"
	case offered["digest"]:
		return "digest"
	}
	return "basic"
}

func (r *responder) send(req *http.Request, scheme string) (*http.Response, error) {
	switch scheme {
	case "":
		return r.base.RoundTrip(req)
	case "digest":
		return r.digest.RoundTrip(req)
	}
	req = req.Clone(req.Context())
	req.SetBasicAuth(r.user, r.password) // the NTLM negotiator takes them from here, and does not send them
	if scheme == "basic" {
		return r.base.RoundTrip(req)
	}
	conn := r.takeConnection()
	resp, err := ntlmssp.Negotiator{RoundTripper: conn}.RoundTrip(req)
	if err == nil {
		resp.Body = closeHook{resp.Body, sync.OnceFunc(func() { r.putConnection(conn) })}
	}
	return resp, err
}

// takeConnection returns a transport that no other request is using: NTLM
// authenticates a connection, so its handshake must stay on one, over HTTP/1.1.
func (r *responder) takeConnection() *http.Transport {
	r.mu.Lock()
	defer r.mu.Unlock()
	if n := len(r.idle) - 1; n >= 0 {
		conn := r.idle[n]
		r.idle = r.idle[:n]
		return conn
	}
	conn := r.base.Clone()
	conn.MaxConnsPerHost = 1
	conn.ForceAttemptHTTP2, conn.TLSClientConfig.NextProtos = false, nil
	conn.TLSNextProto = map[string]func(string, *tls.Conn) http.RoundTripper{}
	return conn
}

func (r *responder) putConnection(conn *http.Transport) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.idle = append(r.idle, conn)
}

type closeHook struct {
	io.ReadCloser
	after func()
}

func (h closeHook) Close() error {
	defer h.after()
	return h.ReadCloser.Close()
}
