// Package access gets a crawl through logins and private certificates. Each
// origin has a session of its own, so nothing that proves who we are can reach another.
package access

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
)

// Credentials say how to get into one origin. Package crawler, whose Access converts to them, explains the fields.
type Credentials struct {
	Origin, User, Password        string
	Preemptive                    bool
	Login                         string
	Fields                        map[string]string
	Token                         string
	Headers                       []string
	Cookies, CA, Certificate, Key string
}

// A Session is the round tripper for one origin. It adds that origin's
// credentials and cookies to requests, and never follows a redirect.
type Session struct {
	next   http.RoundTripper
	header http.Header
	jar    *cookiejar.Jar // not shared, since cookies know nothing of ports
	form   *form          // or nil

	Private bool // it has credentials, which a sign-out link could void
}

// NewSession returns a session that sends its requests through base, which it configures.
func NewSession(origin *url.URL, c Credentials, base *http.Transport) (*Session, error) {
	jar, _ := cookiejar.New(nil)
	s := &Session{next: base, jar: jar}
	var err error
	if base.TLSClientConfig, err = c.tlsConfig(); err != nil {
		return nil, err
	}
	if s.header, err = c.header(); err != nil {
		return nil, err
	}
	if c.Cookies != "" {
		if err := loadCookies(jar, origin, c.Cookies); err != nil {
			return nil, err
		}
	}
	switch {
	case c.Login != "":
		login, err := origin.Parse(c.Login)
		if err != nil {
			return nil, errors.New("its login is not a valid URL")
		}
		s.form = &form{page: login, credentials: c}
	case c.User != "" || c.Password != "":
		s.next = newResponder(c, base)
	}
	s.Private = len(s.header) > 0 || c.Cookies != "" || c.Login != "" || c.User != "" || c.Certificate != ""
	return s, nil
}

// RoundTrip implements [http.RoundTripper].
func (s *Session) RoundTrip(req *http.Request) (*http.Response, error) {
	if cookies := s.jar.Cookies(req.URL); len(cookies) > 0 || len(s.header) > 0 {
		req = req.Clone(req.Context())
		for name, values := range s.header {
			req.Header[name] = values
		}
		if host := s.header.Get("Host"); host != "" {
			req.Host = host
		}
		for _, cookie := range cookies {
			req.AddCookie(cookie)
		}
	}
	resp, err := s.next.RoundTrip(req)
	if err == nil {
		s.jar.SetCookies(req.URL, resp.Cookies())
	}
	return resp, err
}

func (c Credentials) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{Renegotiation: tls.RenegotiateFreelyAsClient} // as IIS does for client certificates
	if c.CA != "" {
		data, err := os.ReadFile(c.CA)
		if err != nil {
			return nil, err
		}
		if config.RootCAs, err = x509.SystemCertPool(); err != nil {
			config.RootCAs = x509.NewCertPool()
		}
		if cert, err := x509.ParseCertificate(data); err == nil { // DER, as Windows exports it
			config.RootCAs.AddCert(cert)
		} else if !config.RootCAs.AppendCertsFromPEM(readablePEM(data)) {
			return nil, fmt.Errorf("%s holds no certificate; save it as PEM", c.CA)
		}
	}
	if c.Certificate != "" {
		cert, err := c.clientCertificate()
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{cert}
	}
	return config, nil
}
