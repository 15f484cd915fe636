// Runs under Jest and under Vitest, beside the compiled fixture `objects/walking`.
module.exports = ({ expect, spyOn, test }, { App, Job, Task }) => {
  const failureOf = (assertion) => {
    try {
      assertion();
    } catch (error) {
      return `${error.message}\n${JSON.stringify(error.actual)}`;
    }
    throw new Error("It should have failed.");
  };

  test("a failing matcher shows the difference, and no secret or wiring error", () => {
    const { job } = new App();
    for (const matcher of ["toEqual", "toStrictEqual", "toMatchObject", "toBe"]) {
      const failure = failureOf(() => expect(job)[matcher]({ tries: 2 }));
      expect(failure).toContain("tries");
      expect(failure).not.toMatch(/made-up-key|Nothing provides/);
    }
  });

  test("a component with only parameters equals its data", () => {
    expect(new App().task).toEqual({ host: "h" });
    expect(new App().task).toStrictEqual(new Task("h"));
  });

  test("components are equal whichever fields were read", () => {
    const [read, unread] = [new App().job, new App().job];
    expect(read).toMatchObject({ tries: 1, url: "https://h" });
    expect(read).toStrictEqual(unread);
    read.tries++;
    expect(read).not.toEqual(unread);
  });

  test("a snapshot has one opaque entry", () => {
    expect(new App().job).toMatchSnapshot();
  });

  test("spies take an accessor's place, and give it back", () => {
    const app = new App();
    for (const target of [app.job, Job.prototype]) {
      const spy = spyOn(target, "host", "get").mockReturnValue("spied");
      expect(app.job.host).toBe("spied");
      spy.mockRestore();
      expect(app.job.host).toBe("h");
    }
    const setter = spyOn(app.job, "host", "set");
    app.job.host = "assigned";
    expect(setter).toHaveBeenCalledWith("assigned");
    expect(app.job.host).toBe("assigned");
  });
};
