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
	"reflect"
	"slices"
)

// Credentials say how to get into one origin. Set the fields that it needs.
type Credentials struct {
	Origin string `yaml:"origin"` // scheme, host and port; "" is each start URL's

	// User and Password answer a Basic, Digest or NTLM challenge, or fill in the form at Login.
	User     string `yaml:"user"`
	Password string `yaml:"password"`
	// Preemptive sends them as Basic without waiting to be challenged.
	Preemptive bool `yaml:"preemptive"`

	Login  string            `yaml:"login"`  // URL of the page with the sign-in form
	Fields map[string]string `yaml:"fields"` // more values for that form, by name

	Token   string   `yaml:"token"`   // a bearer token
	Headers []string `yaml:"headers"` // each as "Name: value"
	Cookies string   `yaml:"cookies"` // path of a browser's cookies.txt

	CA          string `yaml:"ca"`          // path of PEM certificates to trust besides the system's
	Certificate string `yaml:"certificate"` // path of a PEM client certificate
	Key         string `yaml:"key"`         // path of its key, unless that is in the same file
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

// With returns c with the fields that are set in more; headers add up.
func (c Credentials) With(more Credentials) Credentials {
	more.Headers = slices.Concat(c.Headers, more.Headers)
	into, from := reflect.ValueOf(&c).Elem(), reflect.ValueOf(more)
	for i := range from.NumField() {
		if field := from.Field(i); !field.IsZero() && (field.Kind() != reflect.Map || field.Len() > 0) {
			into.Field(i).Set(field)
		}
	}
	return c
}
