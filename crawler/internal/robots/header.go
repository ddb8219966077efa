package robots

import "strings"

// Tag reduces X-Robots-Tag headers to what they ask of agent: "noindex",
// "nofollow", both of them, or "".
func Tag(headers []string, agent string) string {
	var noIndex, noFollow string
	for _, header := range headers {
		ours := true
		for directive := range strings.SplitSeq(strings.ToLower(header), ",") {
			name, rest, ok := strings.Cut(directive, ":")
			if name = strings.TrimSpace(name); ok && name == Token(name) {
				if strings.HasPrefix(name, "max-") || name == "unavailable_after" {
					continue // a directive with a value, not an agent
				}
				ours, directive = strings.EqualFold(name, agent) || name == "robots", rest
			}
			for word := range strings.FieldsSeq(directive) {
				if ours && (word == "noindex" || word == "none") {
					noIndex = "noindex"
				}
				if ours && (word == "nofollow" || word == "none") {
					noFollow = "nofollow"
				}
			}
		}
	}
	return strings.TrimSpace(noIndex + " " + noFollow)
}
