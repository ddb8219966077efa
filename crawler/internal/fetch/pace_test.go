package fetch

import (
	"net/http"
	"testing"
	"testing/synctest"
	"time"
)

func TestPacer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var p Pacer
		wantGap := func(when string, least, most time.Duration) {
			t.Helper()
			p.Wait(t.Context())
			before := time.Now()
			if p.Wait(t.Context()); time.Since(before) < least || time.Since(before) > most {
				t.Errorf("%s: the gap is %v, want %v to %v", when, time.Since(before), least, most)
			}
		}
		answer := func(latency time.Duration) {
			for range 40 {
				p.Answered(latency)
			}
		}
		answer(50 * time.Millisecond)
		wantGap("healthy", 0, 0)
		answer(2 * time.Second)
		wantGap("slowed down", time.Second, 2*time.Second)
		answer(50 * time.Millisecond)
		for _, gap := range []time.Duration{firstPenalty, 2 * firstPenalty, 4 * firstPenalty} {
			p.Failed(0)
			p.Failed(0)
			wantGap("failing", gap, gap)
		}
		answer(50 * time.Millisecond)
		p.AtLeast(time.Millisecond)
		wantGap("recovered", time.Millisecond, time.Millisecond)
	})
}

func TestRetryAfter(t *testing.T) {
	for text, want := range map[string]time.Duration{"": 0, "7": 7 * time.Second, "-1": 0, "soon": 0, "Mon, 01 Jan 2024 00:01:00 GMT": time.Minute} {
		r := Response{Header: http.Header{"Retry-After": {text}, "Date": {"Mon, 01 Jan 2024 00:00:00 GMT"}}}
		if got := r.RetryAfter(); got != want {
			t.Errorf("%q is %v, want %v", text, got, want)
		}
	}
}
