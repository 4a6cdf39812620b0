// The browser loads these very files, which is why they sit among ActiveForm's assets.
export * from '../../views/widgets/ActiveForm/checks/index.js';
