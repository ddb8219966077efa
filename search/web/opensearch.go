package web

import (
	"encoding/xml"
	"net/http"
)

type openSearchDescription struct {
	XMLName       xml.Name `xml:"http://a9.com/-/spec/opensearch/1.1/ OpenSearchDescription"`
	ShortName     string
	Description   string
	InputEncoding string
	Image         string
	URLs          []openSearchURL `xml:"Url"`
}

type openSearchURL struct {
	Type     string `xml:"type,attr"`
	Template string `xml:"template,attr"`
}

// openSearch describes the server to browsers, which can then search it from their address bar.
func (r *request) openSearch() (reply, error) {
	const longestName = 16 // by the specification
	scheme := "http"
	if r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https" {
		scheme = "https"
	}
	root, name := scheme+"://"+r.Host+r.server.options.BasePath, r.site().name
	body, err := xml.MarshalIndent(openSearchDescription{
		ShortName: clip(longestName, name), Description: "Search " + name, InputEncoding: "UTF-8", Image: root + "/static/icon.svg",
		URLs: []openSearchURL{
			{"text/html", root + "/?q={searchTerms}"},
			{"application/x-suggestions+json", root + "/api/suggest?format=opensearch&q={searchTerms}"},
		},
	}, "", "  ")
	return document{http.StatusOK, "application/opensearchdescription+xml", append([]byte(xml.Header), body...)}, err
}
