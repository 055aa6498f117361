import assert from "node:assert/strict";
import { visit } from "./browser";

visit("each example is free of mistakes, is formatted, and does something", async (visitor) => {
  const { page } = visitor;
  const signs: Record<string, [string, string | RegExp]> = {
    "A tree": ["#output", /^The tree has \d+ leaves/],
    "Guess the number": ["#output", "Who is playing? "],
    "A bouncing ball": ["#variables tr", /bounces[1-9]/],
    "Switches and LEDs": ["#output", "The switches say 0\n"],
    "A running light": [".is-on", "2"],
    "Squares by adding": ["#output", "How many squares? "],
    "Two waves": ["#output", "A quarter turn: 1\n"],
  };
  const names = await page
    .locator("optgroup[label=Examples] option")
    .evaluateAll((all) => all.map((one) => one.getAttribute("value")));
  assert.deepEqual(names, Object.keys(signs));
  for (const [name, sign] of Object.entries(signs)) {
    await page.selectOption("#programs", name);
    await visitor.press("Format");
    await visitor.press("Run");
    await visitor.sees(...sign);
    await visitor.sees(".cm-lintRange, optgroup[label='Your drafts'] option", "");
  }
});

visit("input is asked for and shown, in each way that a dialect has", async (visitor) => {
  for (const [dialect, text, expected] of [
    ["modern", 'input "Name? "; n$\nprint n$; "!"', "Name? 6*7\n6*7!\n"],
    ["classic", "input n$ : print len(n$)", "? 6*7\n3\n"],
    ["tiny", "10 INPUT N\n20 PRINT N", "6*7\n42\n"],
    ["pahl", '10 print "gone" : cls : input #N : print N', "6*7\n42\n"],
  ] as const) {
    await visitor.run(text, dialect);
    await visitor.sees("#status", "Waiting for input.");
    await visitor.page.keyboard.type("6*7\n");
    await visitor.sees("#output", expected);
    await visitor.sees("#status", "Finished.");
  }
});

visit("a number is asked for again", async (visitor) => {
  await visitor.run('input "Price? "; price\nprint price * 2');
  await visitor.sees("#status", "Waiting for input.");
  await visitor.page.keyboard.type("12,50\n");
  await visitor.sees("#output", "Price? 12,50\nPlease type a number.\nPrice? ");
  await visitor.page.keyboard.type("12.5\n");
  await visitor.sees("#output", "Price? 12,50\nPlease type a number.\nPrice? 12.5\n25\n");
});

visit("stepping shows the next statement and the variables, in a procedure too", async (visitor) => {
  await visitor.type('sub greet(who$)\n  print who$\nend sub\nn = 1: n += 1\ngreet "😀"\nwait 60000\nprint n');
  for (const [line, word, variables] of [
    [4, "n", "n0"],
    [4, "n", "n1"],
    [5, "greet", "n2"],
    [2, "print", 'who$ local"😀"|n2'],
    [3, "end", 'who$ local"😀"|n2'],
    [6, "wait", "n2"],
    [7, "print", "n2"],
  ] as const) {
    await visitor.press("Step");
    await visitor.sees("#status", `Paused in line ${line}.`);
    await visitor.sees("#variables tr", variables);
    await visitor.sees(".is-next .starts-next", word);
  }
  await visitor.press("Step");
  await visitor.sees("#output", "😀\n2\n");
  await visitor.sees(".is-next", "");
});

visit("a run can be paused, and stopped while it loops, sleeps or asks", async (visitor) => {
  await visitor.run('10 B = 5 : a$ = "" : c = 0\n20 goto 20', "classic");
  await visitor.sees("#variables tr", 'a$""|b5|c0');
  await visitor.press("Step");
  await visitor.sees("#status", "Paused in line 2.");
  await visitor.press("Continue");
  await visitor.press("Stop");
  await visitor.sees("#status", "Stopped in line 2.");
  for (const text of ["print 1\nwait 4000000000\nprint 2", "print 1\nwait 600000", 'print 1\ninput ""; a']) {
    await visitor.run(text);
    await visitor.sees("#output", "1\n");
    await visitor.press("Stop");
    await visitor.sees("#status", /^Stopped in line/);
    await visitor.sees("#output", "1\n");
    assert(await visitor.page.isHidden("#answer"));
  }
});

visit("nothing endless takes the page with it", async (visitor) => {
  for (const text of [
    "do: loop",
    'do: print "line "; rnd: loop',
    'do: print "x";: loop',
    't$ = "ü": for i = 1 to 19: t$ += t$: next\ndo: print t$: loop',
    "for i = 1 to 100000: next\ndo: circle 0, 0, 500, true: line -1e9, 0 to 1e9, 9: loop",
    "do: wait 0: loop",
  ]) {
    await visitor.run(text);
    await visitor.page.waitForTimeout(400);
    await visitor.sees("#status", "Running.");
    await visitor.press("Stop");
    await visitor.sees("#status", /^Stopped/);
    assert(((await visitor.page.textContent("#output")) ?? "").length <= 30_000);
  }
  for (const [text, error] of [
    ["sub s\n  s\nend sub\ns", /error 10/],
    ["dim a(100000000)", /error 16/],
    ['t$ = "x"\ndo: t$ += t$: loop', /error (16|21)/],
  ] as const) {
    await visitor.run(text);
    await visitor.sees("#status", error);
  }
});

visit("the page's own words draw, light the LEDs and read the switches", async (visitor) => {
  await visitor.page.getByLabel("Switch 2").check();
  await visitor.run(
    'color 12: box 10, 10, 5, 5, true\nled 7, switch(2): dir(b, 1) = 1: out(b, 1) = in(d, 2)\nprint pixel(14, 14); " "; pixel(15, 15)',
  );
  await visitor.sees("#output", "12 0\n");
  await visitor.sees(".is-on", "1|7");
  assert.deepEqual([await visitor.pixel(14, 14), await visitor.pixel(15, 15)], ["255,85,85,255", "0,0,0,255"]);

  await visitor.run('do until switch(0): loop\nprint "on"');
  await visitor.sees("#status", "Running.");
  await visitor.page.getByLabel("Switch 0").check();
  await visitor.sees("#output", "on\n");
});

visit("a script's text stays text", async (visitor) => {
  const markup = "<img src=x onerror=alert(1)><b>";
  await visitor.run(`t$ = "${markup}"\nprint t$\nerror t$`);
  await visitor.sees("#output", `${markup}\n`);
  await visitor.sees("#variables td", `"${markup}"`);
  await visitor.sees("#status", /^Line 3: error 52: .*<img/);
  assert.equal(await visitor.page.locator("img:not(.cm-widgetBuffer), b").count(), 0);
});

visit("Continue sits out the rest of a wait, and Step puts the clock past it", async (visitor) => {
  await visitor.run('a = 1: wait 1: a = 2: wait 600000\nprint millis >= 600000\nwait 600000\nprint "late"');
  await visitor.sees("#variables tr", "a2");
  for (const [button, status] of [
    ["Step", "Paused in line 2."],
    ["Continue", "Running."],
    ["Step", "Paused in line 2."],
    ["Step", "Paused in line 3."],
    ["Step", "Paused in line 4."],
    ["Continue", "Running."],
    ["Stop", "Stopped in line 4."],
  ] as const) {
    await visitor.press(button);
    await visitor.sees("#status", status);
  }
  await visitor.sees("#output", "1\n");
});

visit("a half-typed answer ends with its run", async (visitor) => {
  await visitor.run("input a$");
  for (const buttons of [["Stop", "Run"], ["Run"]]) {
    await visitor.sees("#status", "Waiting for input.");
    await visitor.page.fill("#answer", "old");
    for (const button of buttons) await visitor.press(button);
    await visitor.sees("#status", "Waiting for input.");
    assert.equal(await visitor.page.inputValue("#answer"), "");
  }
});

visit("a question does not take the keys of someone who is writing", async (visitor) => {
  const { page } = visitor;
  await visitor.run("do until switch(0): loop\ninput a");
  await visitor.append("b");
  await page.getByLabel("Switch 0").evaluate((box: HTMLInputElement) => box.click());
  await visitor.sees("#status", "Waiting for input.");
  await page.keyboard.type("c");
  await visitor.has("do until switch(0): loop\ninput abc");
});

visit("the output follows its end, unless one has scrolled up to read", async (visitor) => {
  const { page } = visitor;
  const hidden = () => page.$eval("#output", (it) => Math.round(it.scrollHeight - it.scrollTop - it.clientHeight));
  await visitor.run('for i = 1 to 40: print i: next\ndo: input "More? "; a$: print "Got "; a$: loop');
  for (const answer of ["a", "b"]) {
    await visitor.sees("#status", "Waiting for input.");
    await visitor.finds(async () => (await hidden()) < 3, true);
    await page.keyboard.type(`${answer}\n`);
    await visitor.sees("#output", new RegExp(`Got ${answer}\nMore\\? $`));
  }
  await page.setViewportSize({ width: 1000, height: 560 });
  await visitor.finds(async () => (await hidden()) < 3, true);

  await visitor.run('for i = 1 to 40: print i: next\ndo until switch(0): loop\nprint "on"');
  await visitor.sees("#output", /40\n$/);
  await page.$eval("#output", (it) => it.scrollTo(0, 0));
  await page.getByLabel("Switch 0").check();
  await visitor.sees("#output", /on\n$/);
  assert.equal(await page.$eval("#output", (it) => it.scrollTop), 0);
});

visit("a shape is the same however far it reaches beyond the screen", async (visitor) => {
  const drawn = async (text: string): Promise<string> => {
    await visitor.run(
      `${text}\nfor x = 0 to 319: for y = 0 to 199\nif pixel(x, y) then print x; ","; y; " ";\nnext y: next x`,
    );
    await visitor.sees("#status", "Finished.");
    return (await visitor.page.textContent("#output")) ?? "";
  };
  assert.equal(
    await drawn("line 5, 1 to 2, 2: line 9, 0 to 8, 3: line 7, 7 to 7, 7"),
    "2,2 3,2 4,1 5,1 7,7 8,2 8,3 9,0 9,1 ",
  );
  for (const [far, near] of [
    ["line 0, 0 to 40000, 20000", "line 0, 0 to 400, 200"],
    ["line 1e15, 3e15 to 10, 0", "line 10, 0 to 110, 300"],
    ["line -1e308, -1e308 to 1e308, 1e308", "line 0, 0 to 199, 199"],
    ["box 20, 30, -10, -5", "box 10, 25, 10, 5"],
    ["box 20, 30, 10, -5, true", "box 20, 25, 10, 5, true"],
    ["box -40000, 5, 40100, 10", "box -1, 5, 101, 10"],
    ["circle 50, 50, -9", "circle 50, 50, 9"],
    ['t$ = "": for i = 1 to 2000: t$ += "ä": next: caption -12003, 0, t$ + "end"', 'caption -3, 0, "end"'],
  ] as const) {
    const expected = await drawn(near);
    assert.notEqual(expected, "");
    assert.equal(await drawn(far), expected, far);
  }
});

visit("a long value is shown whole, and variables that are left out are counted", async (visitor) => {
  await visitor.run(`a$ = "${"wide".repeat(15)}"`);
  await visitor.sees("#variables td", `"${"wide".repeat(15)}"`);
  assert.equal(await visitor.page.$eval("#watch", (it) => it.scrollWidth - it.clientWidth), 0);
  await visitor.run(Array.from({ length: 203 }, (_, number) => `v${number}=1`).join(":"));
  await visitor.sees("#variables tr:last-child td", "and 3 more");
});
