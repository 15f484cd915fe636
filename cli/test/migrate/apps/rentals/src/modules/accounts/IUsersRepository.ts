export interface User {
  id: number;
  email: string;
  password: string;
}

export default interface IUsersRepository {
  add(user: Omit<User, "id">): User;
  find(id: number): User | undefined;
  findByEmail(email: string): User | undefined;
}
