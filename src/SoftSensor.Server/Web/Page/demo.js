import { explain, request } from "./api.js";
import { button, find, findAs, rebuild, setText } from "./dom.js";

const follow = findAs("#follow", HTMLInputElement);
let isSwitching = false;

/** @param {string} path @param {string} story */
const act = async (path, story) => setText(find("#story"), await request(`page/demo/${path}`, { method: "POST" }).then(() => story, explain));

/** @param {Site["demo"]} demo Null outside the demo. */
export function showDemo(demo) {
  const upsets = demo?.upsets ?? [];
  find("#demo").hidden = !demo;
  follow.checked = isSwitching ? follow.checked : demo?.followsSetpoints ?? false;
  rebuild(find("#upsets"), upsets, () => upsets.map(({ id, label, story }) => button(label, () => act(`upsets/${id}`, `${story} SoftSensor is not told.`), { title: story })));
}

follow.addEventListener("change", async () => {
  isSwitching = true;
  await act(`follow/${follow.checked}`, follow.checked ? "The PLC takes the offered setpoints. SoftSensor notices within a few hours." : "The PLC is back on its own timer.");
  isSwitching = false;
});
