const PROVIDER_KEY_NAME =
  /^(OPENAI|AZURE_OPENAI|ANTHROPIC|GEMINI|GOOGLE|OPENROUTER|DEEPSEEK|MISTRAL|GROQ|CEREBRAS|XAI|NVIDIA|CHUTES)_\w*(KEY|TOKEN|SECRET|HEADERS)$/i;

/** Local servers take placeholders such as "ollama", which must not be blanked out of ordinary text. */
const SHORTEST_REAL_KEY = 12;

/** Provider keys, which never reach a model's shell, a prompt or the log. */
export class Secrets {
  readonly #variables: Set<string>;
  readonly #values = new Set<string>();

  /** `configured` holds what models.json gives as keys: each is a variable's name or the key itself. */
  constructor(env: NodeJS.ProcessEnv, configured: readonly string[] = []) {
    this.#variables = new Set(
      Object.keys(env).filter((name) => PROVIDER_KEY_NAME.test(name) || configured.includes(name)),
    );
    for (const entry of [...this.#variables, ...configured]) this.add(env[entry] ?? entry);
  }

  add(value: string): void {
    if (value.length >= SHORTEST_REAL_KEY) this.#values.add(value);
  }

  isSecret(variable: string, value: string): boolean {
    return this.#variables.has(variable) || this.#values.has(value);
  }

  redact(text: string): string {
    return [...this.#values].reduce((result, value) => result.replaceAll(value, "[key hidden]"), text);
  }
}
