package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// startServing runs "surfer serve" until the test ends, and returns its URL.
func startServing(t *testing.T, args ...string) string {
	ctx, stop := context.WithCancel(t.Context())
	notes, stderr := io.Pipe()
	status := make(chan int, 1)
	go func() {
		defer stderr.Close()
		status <- run(ctx, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...), io.Discard, stderr)
	}()
	t.Cleanup(func() {
		if stop(); <-status != 0 {
			t.Error("the server did not end well")
		}
	})
	for lines := bufio.NewScanner(notes); lines.Scan(); t.Log(lines.Text()) {
		if rest, ok := strings.CutPrefix(lines.Text(), "Serving on "); ok {
			go io.Copy(io.Discard, notes)
			return strings.Fields(rest)[0]
		}
	}
	t.Fatal("the server did not start")
	return ""
}

func TestServeCrawlsAndRecrawls(t *testing.T) {
	site, secret := t.TempDir(), filepath.Join(t.TempDir(), "secret")
	write := func(path, text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write(secret, "\ufeffsesame\r\n")
	write(filepath.Join(site, "index.html"), "<title>Home</title><p>apples")
	t.Setenv("SURFER_CRAWL_START", site)
	root := startServing(t, "--data", t.TempDir(), "--recrawl", "50ms", "--password", "${file:"+secret+"}", "--base-path", "find")

	answer := func(url string) string {
		response, err := http.Get(url)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return string(body)
	}
	await := func(word string) {
		url := strings.Replace(root, "//", "//me:sesame@", 1) + "api/search?q=" + word
		for deadline := time.Now().Add(time.Minute); !strings.Contains(answer(url), `"total":1`); time.Sleep(20 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("%s never came: %s", word, answer(url))
			}
		}
	}
	await("apples")
	write(filepath.Join(site, "index.html"), "<title>Home</title><p>blackberries")
	await("blackberries")
	if got := answer(root + "api/search?q=blackberries"); !strings.Contains(got, "needs its password") {
		t.Errorf("with no password: %s", got)
	}
}
