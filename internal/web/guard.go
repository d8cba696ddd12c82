package web

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/web/api"
)

// guard keeps out other sites that the user's browser has open.
func guard(hostName string, next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy+"; frame-ancestors 'none'")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		var fault *problem.Error
		switch origin := r.Header.Get("Origin"); {
		case !ownHost(r, hostName):
			fault = problem.New("the host %q is not this server", problem.Clip(r.Host))
		case origin != "" && !strings.EqualFold(origin, "http://"+r.Host):
			fault = problem.New("requests from %q are not allowed", problem.Clip(origin))
		default:
			next.ServeHTTP(w, r)
			return
		}
		newReply(w, r).fail(api.Refuse(http.StatusForbidden, fault.Hint("open the address that liquidpower serve printed")))
	}
}

// ownHost turns away names that a foreign site could have pointed at this machine (DNS rebinding). It
// ignores the port, which a tunnel changes.
func ownHost(r *http.Request, hostName string) bool {
	host := (&url.URL{Host: r.Host}).Hostname()
	if strings.EqualFold(host, "localhost") || host != "" && strings.EqualFold(host, hostName) {
		return true
	}
	address, err := netip.ParseAddr(host)
	local, isTCP := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return err == nil && (address.IsLoopback() || isTCP && address == local.AddrPort().Addr().Unmap())
}
