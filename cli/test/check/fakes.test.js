import { expect } from "chai";
import { DI, project, reportOn } from "../run.js";

const APP = `${DI}
@component class Mailer { declare smtp: string; }
@module class Mail { declare mailer: Mailer; }
@module class Users { declare key: string; declare mail: Mail; }
@module class App { declare users: Users; }
declare const fake: Mailer;`;

async function messagesFor(code) {
  const { findings, unjudged } = await reportOn(project({ "main.ts": `${APP}\n${code}` }));
  return [findings, unjudged].map((list) => list.map(({ message }) => message));
}

describe("check, on fakes that are given by a path,", () => {
  it("takes them as provided, and does not check the class that they replace", async () => {
    expect(await messagesFor(`create(App, { "users.key": "k", "users.mail.mailer": fake });`)).to.deep.equal([
      [],
      [],
    ]);
  });

  it("does not let a path hide another member, or one of the same name elsewhere", async () => {
    expect(
      await messagesFor(`override(create(App, { "users.mailer": fake }), { "mail.key": "k" });`),
    ).to.deep.equal([["Nothing provides Mailer.smtp.", "Nothing provides Users.key."], []]);
  });

  it("does not judge a member that only some calls or an override give", async () => {
    const code = `create(App, { "users.key": "k" });\noverride(create(App), { "users.mail.mailer.smtp": "" });`;
    const [findings, unjudged] = await messagesFor(code);
    expect(findings).to.deep.equal([]);
    expect(unjudged).to.have.lengthOf(2);
    expect(unjudged[0]).to.match(/^Mailer.smtp is not judged: only an assignment or an override/);
    expect(unjudged[1]).to.match(/^Users.key is not judged: not every call/);
  });
});
