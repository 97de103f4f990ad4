import { decodeUserText } from "../../config/text-file.ts";
import { Catalogue } from "../../models/catalogue.ts";
import { connectModel } from "../../models/connect.ts";
import { modelsFilePath } from "../../models/models-file.ts";
import { Audit } from "../../store/audit.ts";
import type { Handler } from "../handler.ts";
import { placeOf } from "./place.ts";

export const models: Handler<"models"> = (_input, context) => {
  const { home } = placeOf(context);
  return { models: new Catalogue(home, context.env).list(), path: modelsFilePath(home) };
};

export const connect: Handler<"connect"> = async (input, context) => {
  const { home, project } = placeOf(context);
  const { env, readStandardInput } = context;
  const key =
    input.key === "-" && readStandardInput
      ? decodeUserText(await readStandardInput(), "standard input").trim()
      : input.key;
  const model = connectModel(home, { ...input, key });
  if (project) new Audit(project.store).emit("settings.connected", { model });
  const isOverruled = model.startsWith("openai/") && key !== "OPENAI_API_KEY" && env.OPENAI_API_KEY?.trim();
  const caveat = isOverruled ? " OPENAI_API_KEY is set, and is used before the saved key." : "";
  return { model, message: `${model} is saved in ${modelsFilePath(home)}.${caveat}` };
};
