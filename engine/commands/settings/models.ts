import { readLayers } from "../../config/preferences.ts";
import { decodeUserText } from "../../config/text-file.ts";
import { Catalogue } from "../../models/catalogue.ts";
import { connectModel, disconnectModel } from "../../models/connect.ts";
import { modelsFilePath } from "../../models/models-file.ts";
import { Audit } from "../../store/audit.ts";
import type { Handler } from "../handler.ts";
import { placeOf } from "./place.ts";
import { changePreferences } from "./preferences.ts";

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

export const disconnect: Handler<"disconnect"> = ({ model }, context) => {
  const place = placeOf(context);
  const { home, root, project } = place;
  const chosenFor = readLayers(home, root, ["local"]).written.filter(
    ({ key, value }) => key.startsWith("models.") && value === model,
  );
  disconnectModel(home, model);
  if (chosenFor.length) changePreferences(place, "local", new Map(chosenFor.map(({ key }) => [key, undefined])));
  if (project) new Audit(project.store).emit("settings.disconnected", { model });
  return { message: `${model} is removed from ${modelsFilePath(home)}.` };
};
