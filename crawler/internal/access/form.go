package access

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/html"
)

// A form is a sign-in page, and the state of the session that it grants.
type form struct {
	page        *url.URL
	credentials Credentials

	mu      sync.Mutex
	signIns int
	refused error // a wrong password is not tried twice, lest the account be locked
}

// ErrRefused says that a sign-in form did not accept the credentials.
var ErrRefused = errors.New("the sign-in form did not accept the user name and password")

// HasForm reports whether the origin is entered through a sign-in form.
func (s *Session) HasForm() bool { return s.form != nil }

// IsForm reports whether a URL is that of the sign-in form, whatever its query adds.
func (s *Session) IsForm(rawURL string) bool {
	if s.form == nil {
		return false
	}
	u, err := url.Parse(rawURL)
	page := s.form.page
	return err == nil && u.Host == page.Host && u.Path == page.Path && strings.Contains(u.RawQuery, page.RawQuery)
}

// SignIns returns how often the form has been submitted, once any submission under way has ended.
func (s *Session) SignIns() int {
	if s.form == nil {
		return 0
	}
	s.form.mu.Lock()
	defer s.form.mu.Unlock()
	return s.form.signIns
}

// SignIn submits the form, unless that has been done since SignIns returned
// seen: many requests notice the end of one session. The transport must route
// each origin to its own session, as the form may send us through several.
func (s *Session) SignIn(ctx context.Context, transport http.RoundTripper, seen int) error {
	f := s.form
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.signIns != seen || f.refused != nil {
		return f.refused
	}
	err := f.submit(ctx, &http.Client{Transport: transport, CheckRedirect: keepPassword})
	if wrapped := new(url.Error); errors.As(err, &wrapped) {
		err = wrapped.Err // its URL may hold a ticket
	}
	if err == nil {
		f.signIns++
	} else if errors.Is(err, ErrRefused) {
		f.refused = err
	}
	return err
}

func keepPassword(req *http.Request, via []*http.Request) error {
	req.Header.Del("Referer")
	if len(via) >= 10 || req.Method != http.MethodGet && originOf(req.URL) != originOf(via[0].URL) {
		return errors.New("the sign-in form redirects too often, or would send the password to another origin")
	}
	return nil
}

func originOf(u *url.URL) string { return u.Scheme + "://" + u.Host }

func (f *form) submit(ctx context.Context, client *http.Client) error {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, f.page.String(), nil)
	if err != nil {
		return err
	}
	resp, node, err := loadForm(client, req)
	switch {
	case err != nil:
		return err
	case node == nil && f.signIns > 0 && resp.StatusCode < 400:
		return nil // the session is still good, so the form was not shown
	case node == nil:
		return fmt.Errorf("%s answers %d without a password form; correct the login setting, or use a cookies.txt", f.page.Redacted(), resp.StatusCode)
	}
	shownAt := resp.Request.URL
	action, err := shownAt.Parse(attribute(node, "action"))
	if err != nil || originOf(action) != originOf(f.page) && originOf(action) != "https://"+f.page.Host {
		return errors.New("the sign-in form would send the password to another origin; if you trust that one, name its page in the login setting")
	}
	// Always a POST, which keeps the password out of URLs and logs.
	if req, err = http.NewRequestWithContext(ctx, http.MethodPost, action.String(), strings.NewReader(f.fill(node).Encode())); err != nil {
		return err
	}
	req.Header = http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "Origin": {originOf(shownAt)}, "Referer": {shownAt.String()}}
	switch resp, node, err = loadForm(client, req); {
	case err != nil:
		return err
	case resp.StatusCode >= 500:
		return fmt.Errorf("the sign-in form answers %d", resp.StatusCode)
	case node != nil, resp.StatusCode >= 400 && resp.Request.Method == http.MethodPost:
		return ErrRefused
	}
	return nil
}

// loadForm returns a response's form with exactly one password field, if it has one.
func loadForm(client *http.Client, req *http.Request) (*http.Response, *html.Node, error) {
	resp, err := client.Do(req)
	if err != nil {
		return nil, nil, err
	}
	defer resp.Body.Close()
	doc, err := html.Parse(io.LimitReader(resp.Body, 8<<20))
	if err != nil {
		return nil, nil, err
	}
	var latest *html.Node // a form in a table is not the parent of its fields
	passwords := map[*html.Node]int{}
	for n := range doc.Descendants() {
		if n.Type == html.ElementNode && n.Data == "form" {
			if passwords[latest] == 1 && latest != nil {
				break
			}
			latest = n
		} else if inputType(n) == "password" {
			passwords[latest]++
		}
	}
	if passwords[latest] != 1 {
		latest = nil
	}
	return resp, latest, nil
}

var userField = regexp.MustCompile(`(?i)user|login|mail|account`)

// fill returns what a browser would send: hidden fields such as CSRF tokens,
// ticked boxes, the first button, and the credentials.
func (f *form) fill(node *html.Node) url.Values {
	for !slices.ContainsFunc(slices.Collect(node.Descendants()), func(n *html.Node) bool { return inputType(n) == "password" }) {
		node = node.Parent
	}
	values := url.Values{}
	var likelyUser, firstText string
	pressed := false
	for n := range node.Descendants() {
		name, kind, value := attribute(n, "name"), inputType(n), attribute(n, "value")
		switch {
		case name == "" || kind == "" || kind == "button" || kind == "reset" || kind == "submit" && pressed:
			continue
		case kind == "checkbox" || kind == "radio":
			if !slices.ContainsFunc(n.Attr, func(a html.Attribute) bool { return a.Key == "checked" }) {
				continue
			}
			value = cmp.Or(value, "on")
		case kind == "password":
			value = f.credentials.Password
		case kind == "submit":
			pressed = true
		case kind == "text" || kind == "email":
			if firstText = cmp.Or(firstText, name); userField.MatchString(name) {
				likelyUser = cmp.Or(likelyUser, name)
			}
		}
		values.Add(name, value)
	}
	if name := cmp.Or(likelyUser, firstText); name != "" {
		values.Set(name, f.credentials.User)
	}
	for name, value := range f.credentials.Fields {
		values.Set(name, value)
	}
	return values
}

func inputType(n *html.Node) string {
	switch {
	case n.Type == html.ElementNode && n.Data == "input":
		return cmp.Or(strings.ToLower(attribute(n, "type")), "text")
	case n.Type == html.ElementNode && n.Data == "button":
		return cmp.Or(strings.ToLower(attribute(n, "type")), "submit")
	}
	return ""
}

func attribute(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}
