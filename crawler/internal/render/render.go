package render

import (
	"context"
	"errors"
	"time"

	"github.com/surfer/surfer/crawler/internal/fetch"
)

var ErrGone = errors.New("the browser has stopped")

type Browser struct{}
type Page struct{ HTML, Redirect string }

func Start(path, userAgent string) (*Browser, error) { return nil, ErrGone }
func (b *Browser) Close() error                      { return nil }
func (b *Browser) Draw(context.Context, string, *fetch.Response, time.Duration, func(context.Context, fetch.Request) (*fetch.Response, bool)) (Page, error) {
	return Page{}, ErrGone
}
