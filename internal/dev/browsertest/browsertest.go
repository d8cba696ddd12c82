// Package browsertest drives headless Chromium for the tests of pages.
package browsertest

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// patience is far more than any step needs, so that a busy machine fails no test.
const patience = 90 * time.Second

// Tab is a page in a browser of its own. Its methods fail the test when they cannot do their job.
type Tab struct {
	t   *testing.T
	ctx context.Context

	mutex    sync.Mutex
	requests []string
	faults   []string
}

// Open shows the page at address. Without a browser it skips the test, or fails it if
// LIQUIDPOWER_REQUIRE_TOOLS is 1. The test fails if a script throws or the page breaks its own policy.
func Open(t *testing.T, address string) *Tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(Require(t)),
		chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	for _, flag := range []string{"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	tab := &Tab{t: t}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	ctx, closeTab := chromedp.NewContext(allocator, chromedp.WithListener(tab.record))
	t.Cleanup(func() {
		closeTab()
		tab.mutex.Lock()
		defer tab.mutex.Unlock()
		for _, fault := range tab.faults {
			t.Error("in the page:", fault)
		}
	})
	// The browser lives as long as the context of its first use, so that one has no time limit.
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal("starting the browser:", err)
	}
	tab.ctx = ctx
	tab.Do(chromedp.EmulateViewport(1360, 900), chromedp.Navigate(address))
	return tab
}

// Require returns the path of the browser. Without one it ends the test, as Open does.
func Require(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("LIQUIDPOWER_REQUIRE_TOOLS") == "1" {
		t.Fatal("chromium is not on PATH, and LIQUIDPOWER_REQUIRE_TOOLS is set")
	}
	t.Skip("chromium is not on PATH; install it to test the pages")
	return ""
}

func (tab *Tab) record(event any) {
	tab.mutex.Lock()
	defer tab.mutex.Unlock()
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		tab.requests = append(tab.requests, event.Request.URL)
	case *runtime.EventExceptionThrown:
		tab.faults = append(tab.faults, fmt.Sprint(event.ExceptionDetails.Text, event.ExceptionDetails.Exception))
	case *log.EventEntryAdded:
		if event.Entry.Source == log.EntrySourceSecurity {
			tab.faults = append(tab.faults, event.Entry.Text)
		}
	}
}

// Open loads an address anew in the same tab.
func (tab *Tab) Open(address string) {
	tab.t.Helper()
	tab.Do(chromedp.Navigate(address))
}

// Requests lists the addresses that the tab has asked for, the page's own included.
func (tab *Tab) Requests() []string {
	tab.mutex.Lock()
	defer tab.mutex.Unlock()
	return slices.Clone(tab.requests)
}

func run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		tab.t.Fatal(err)
	}
	return value
}

// Do takes some steps.
func (tab *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	run(tab, chromedp.Steps(steps...))
}

// Eval returns the value of a JavaScript expression, or of its promise, as text. In the expression,
// $ and $$ find one element and a list of them.
func (tab *Tab) Eval(expression string) string {
	tab.t.Helper()
	return run(tab, chromedp.Evaluate[string](
		"(async ($, $$) => String(await ("+expression+")))(s => document.querySelector(s), s => [...document.querySelectorAll(s)])",
		chromedp.EvalAwaitPromise))
}

// Expect waits until an expression has the wanted value.
func (tab *Tab) Expect(expression, want string) {
	tab.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(25 * time.Millisecond) {
		got := tab.Eval("(async () => " + expression + ")().catch(String)")
		if got == want {
			return
		}
		if time.Now().After(deadline) {
			tab.Shoot("failure")
			tab.t.Fatalf("%s is %q, want %q", expression, got, want)
		}
	}
}

// Click clicks with the mouse on the first element that matches.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	tab.Do(chromedp.Click(chromedp.CSS(selector)))
}

// Press moves the focus to an element, and presses keys.
func (tab *Tab) Press(selector, keys string) {
	tab.t.Helper()
	tab.Do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// Fill gives a control a value, as typing or choosing would.
func (tab *Tab) Fill(selector, value string) {
	tab.t.Helper()
	arguments, _ := json.Marshal([]string{selector, value}) // strings always marshal
	tab.Eval(`(([selector, value]) => Object.assign($(selector), {value}).dispatchEvent(new Event("input", {bubbles: true})))(` + string(arguments) + ")")
}

// BecomeDarkPhone makes the screen narrow and the colour scheme dark.
func (tab *Tab) BecomeDarkPhone() {
	tab.t.Helper()
	tab.Do(chromedp.EmulateViewport(375, 740), chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}},
		})
		return err
	}))
}

// Shoot saves a picture of the page in the folder that LIQUIDPOWER_SCREENSHOTS names, if it is set.
func (tab *Tab) Shoot(name string) {
	tab.t.Helper()
	if folder := os.Getenv("LIQUIDPOWER_SCREENSHOTS"); folder != "" {
		if err := os.WriteFile(filepath.Join(folder, name+".png"), run(tab, chromedp.FullScreenshot(100)), 0o644); err != nil {
			tab.t.Fatal(err)
		}
	}
}
