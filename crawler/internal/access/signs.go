package access

import (
	"regexp"
	"strings"

	"github.com/surfer/surfer/internal/scope"
)

var (
	signInURL     = regexp.MustCompile(`(?i)[/=:._-](user|do)?(log[-_]?[io]n|sign[-_]?[io]n|sso|saml2?|authorize|authenticate)(\.(php|aspx?|jsp|cgi|do|action|html?))?($|[/?&;])`)
	signOutURL    = regexp.MustCompile(`(?i)[/=:?&._-](user|do)?((log|sign)[-_]?(out|off)|end[-_]?session)(\.\w+)?($|[/?&;=])`)
	signOutAnchor = regexp.MustCompile(`(?i)^\W*((log|sign)[ -]?(me )?(out|off)|abmelden|ausloggen|(se )?déconne(xion|cter)|cerrar sesión|uitloggen|выйти|ログアウト|로그아웃|退出登录)\s*(\(.*\))?\W*$`)
)

// LooksLikeSignIn reports whether a URL is named like a sign-in page.
func LooksLikeSignIn(url string) bool {
	_, path := scope.Split(url)
	return signInURL.MatchString(path)
}

// LooksLikeSignOut reports whether following a link may end the session.
func LooksLikeSignOut(url, anchor string) bool {
	_, path := scope.Split(url)
	return signOutURL.MatchString(path) || signOutAnchor.MatchString(strings.TrimSpace(anchor))
}
