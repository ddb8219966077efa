package web_test

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/surfer/surfer/search/web"
)

// A server is a handler, so it can be part of a larger site.
func Example() {
	server, err := web.New("surfer-data", web.Options{BasePath: "/search", SearchOnly: true})
	if err != nil {
		log.Fatal(err)
	}
	defer server.Close()
	mux := http.NewServeMux()
	mux.Handle("/search/", server)
	site := httptest.NewServer(mux)
	defer site.Close()

	response, err := http.Get(site.URL + "/search/api/search?q=tides")
	if err != nil {
		log.Fatal(err)
	}
	defer response.Body.Close()
	fmt.Println(response.Status)
	io.Copy(os.Stdout, response.Body)
	// Output:
	// 503 Service Unavailable
	// {"error":"nothing is indexed yet; run \"surfer crawl URL\""}
}
