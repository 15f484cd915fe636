export class Config {
  host = "localhost";
  port = 5432;
}
